"""Fifty model-written desk sheets. Each outcome was decided before the reader was consulted."""

from datetime import date, datetime, time

from tests.desk_sheets.outcomes import Outcome, fleet, plane, reads, refused, trip
from tests.desk_sheets.writing import Styled, Tab, ods, struck, text, xlsx

FLEET = (
    "ID|Base|Start|Level of Care|Stretchers|Escort Capacity|Airspeed|Fuel Cost|Charter Cost"
    "|Advanced Charter Cost|Detention Cost"
)
RATES = "600|1200|1800|300"
RED_LAKE, DRYDEN, SIOUX = "CYRL CYQT", "CYHD CYQT", "CYXL CYQT"

# fmt: off
NOT_WORK = {
    "booking-status.xlsx": (
        xlsx(Tab("Transfers", ["Ref|From|To|Ready|Booking status", "T-1|YRL|YQT|0800|Confirmed",
                               "T-2|YHD|YQT|0900|CXL", "T-3|YXL|YQT|1000|Booked",
                               "T-4|YXL|YQT|1100|Cancelled by sending"])),
        reads(trip(RED_LAKE, "08:00", id="T-1"), trip(SIOUX, "10:00", id="T-3"),
              warns=("row 3", "row 5"))),
    "statut.csv": (
        text("No;Provenance;Destination;Statut", "1;YRL;YQT;Confirmé", "2;YHD;YQT;Annulé",
             encoding="cp1252"),
        reads(trip(RED_LAKE), warns=("row 3",))),
    "barre.ods": (
        ods(Tab("Demandes", ["Origine|Destination", "YRL|YQT", struck("YHD|YQT"), "YXL|YQT"])),
        reads(trip(RED_LAKE), trip(SIOUX), warns=("row 3",), refusal=("row 3", "struck"))),
    "collapsed.ods": (
        ods(Tab("Sheet1", ["Origin|Destination", "YRL|YQT", "YHD|YQT"], hidden_rows=(2,))),
        reads(trip(DRYDEN), warns=("row 2",), refusal=("row 2", "hidden"))),
    "only-the-name-struck.xlsx": (
        xlsx(Tab("Sheet1", ["ID|Origin|Destination", "A1|YRL|YQT",
                            [Styled("A2", struck=True), "YHD", "YQT"]])),
        reads(trip(RED_LAKE), warns=("row 3",), refusal=("row 3", "struck"))),
    "cancelled-in-comments.csv": (
        text("Origin,Destination,Comments", "YRL,YQT,O2 at 2 L",
             "YHD,YQT,CANCELLED - went by land"),
        reads(trip(RED_LAKE), warns=("row 3",), refusal=("row 3",))),
    "serviceability.xlsx": (
        xlsx(Tab("Aircraft", [f"{FLEET}|Serviceable",
                              f"C-GRXA|YQT|0700|CCP|2|2/1|250|{RATES}|Yes",
                              f"C-GRXB|YXL|0700|CCP|2|2/1|250|{RATES}|No"])),
        fleet(plane("C-GRXA", "CYQT", "07:00"), warns=("row 3",), refusal=("Serviceable",))),
    "last-week-hidden.ods": (
        ods(Tab("Last week", ["Origin|Destination", "YHD|YQT"], hidden=True),
            Tab("Current", ["Origin|Destination", "YRL|YQT"])),
        reads(trip(RED_LAKE), warns=("Last week",), refusal=("Last week",))),
    "cancelled-section.csv": (
        text("ID,Origin,Destination", "1,YRL,YQT", ",,", "CANCELLED,,", "2,YHD,YQT"),
        reads(trip(RED_LAKE), warns=("row 5",), refusal=("row 4",))),
}

HEADINGS = {
    "patient-flow.csv": (
        text("MRN,Sending Facility,Receiving Facility,Ready Time,Appointment,Crew Level,Triage",
             "40012,YRL,YQT,08:15,13:30,ACP,Urgent", "40013,YHD,YQT,09:00,,PCP,Routine"),
        reads(trip(RED_LAKE, "08:15", "13:30", level_of_care="advanced", priority="urgent"),
              trip(DRYDEN, "09:00"))),
    "evaq.xlsx": (
        xlsx(Tab("Transferts", [
            "Dossier|Aéroport de départ|Aéroport d'arrivée|Prêt à|Heure du rendez-vous|Priorité"
            "|Civières|Remarques",
            ["D-7", "YRL", "YQT", time(8, 30), time(14), "Urgent", 1, "à jeun"]])),
        reads(trip(RED_LAKE, "08:30", "14:00", priority="urgent"))),
    "wheels-up.csv": (
        text("Origin,Destination,Bed held till", "YRL,YQT,15:00", "YHD,YQT,16:30"),
        refused("Bed held till")),
    "colour-of-call.csv": (
        text("Origin,Destination,Desk call", "YRL,YQT,Emergent", "YHD,YQT,Routine"),
        reads(trip(RED_LAKE, priority="emergent"), trip(DRYDEN), refusal=("Desk call",))),
    "medics.ods": (
        ods(Tab("Sheet1", ["Origin|Destination|Who goes", "YRL|YQT|CCP", "YHD|YQT|PCP"])),
        refused("Who goes")),
    "harmless-extras.csv": (
        text("Patient,Age,Origin,Destination,Diagnosis,Ward phone,Physician",
             "J.D.,67,YRL,YQT,hip fracture,807-555-0142,on call"),
        reads(trip(RED_LAKE))),
    "isolation.csv": (
        text("From,To,Isolation,# Escorts,NLT", "YRL,YQT,Y,1,1500", "YHD,YQT,N,0,"),
        reads(trip(RED_LAKE, None, "15:00", infectious=True, escorts=1), trip(DRYDEN))),
    "requests-by-site.xlsx": (
        xlsx(Tab("Fleet", [FLEET, f"A|YQT|0700|Critical|2|2/1|250|{RATES}"]),
             Tab("Demandes", ["Site A|Site B|Quand", "YRL|YQT|8h"])),
        refused("Demandes")),
}

ZONES_AND_UNITS = {
    "all-times-zulu.csv": (
        text("Air desk - all times Zulu,,,", "Origin,Destination,Pickup After,Dropoff Before",
             "YRL,YQT,1300,1900"),
        reads(trip(RED_LAKE, "08:00", "14:00"))),
    "central-in-heading.xlsx": (
        xlsx(Tab("Sheet1", ["Origin|Destination|Pickup After (CST)", ["YRL", "YQT", time(8)]])),
        reads(trip(RED_LAKE, "09:00"))),
    "footnote-utc.csv": (
        text("Origin,Destination,Pickup After", "YRL,YQT,14:00", "", "* Times are UTC"),
        reads(trip(RED_LAKE, "09:00"), refusal=("UTC",))),
    "zone-column.csv": (
        text("Origin,Destination,Pickup After,TZ", "YRL,YQT,08:00,CT", "YQT,YRL,12:00,ET"),
        reads(trip(RED_LAKE, "09:00"), trip("CYQT CYRL", "12:00"), refusal=("TZ",))),
    "heure-locale.csv": (
        text("Origine;Destination;Départ après (heure locale);Arrivée avant (heure locale)",
             "YQK;YQT;8h;13h"),
        reads(trip("CYQK CYQT", "09:00", "13:00"))),
    "utc-format.ods": (
        ods(Tab("Sheet1", ["Origin|Destination|Pickup After",
                           ["YRL", "YQT", Styled(time(15, 15), "utc")]])),
        reads(trip(RED_LAKE, "10:15"))),
    "hours-in-heading.csv": (
        text("Origin,Destination,Max Time (hrs)", "YRL,YQT,2.5", "YHD,YQT,3"),
        reads(trip(RED_LAKE, max_time_min=150), trip(DRYDEN, max_time_min=180))),
    "units-row.xlsx": (
        xlsx(Tab("Fleet", [f"{FLEET}|Maximum Leg", "||||||mph|$/h|$/h|$/h|$/h|km",
                           f"A|YQT|0700|Critical|2|2/1|288|{RATES}|926"])),
        fleet(plane("A", "CYQT", "07:00", max_leg_nm=500))),
    "unit-in-format.xlsx": (
        xlsx(Tab("Fleet", [FLEET, ["A", "YQT", "0700", "Critical", 2, "2/1",
                                   Styled(463, '0" km/h"'), 600, 1200, 1800, 300]])),
        fleet(plane("A", "CYQT", "07:00"))),
    "duty-14.ods": (
        ods(Tab("Day", ["Date|2027-01-13", ["max_duty_min", 14]])),
        refused("row 2")),
    "settings-with-units.xlsx": (
        xlsx(Tab("Day", ["Date|2027-01-13", "max_duty_min|13 h", "Wind From|270",
                         "Wind Speed|74 km/h"])),
        Outcome(settings={"max_duty_min": 780, "speed_kt": 40})),
}

WRONG_DAY = {
    "title-of-thursday.xlsx": (
        xlsx(Tab("Sheet1", ["Scheduled transfers for Thursday, January 14, 2027", "",
                            "Origin|Destination", "YRL|YQT"])),
        refused("14")),
    "titre-du-jour.csv": (
        text("Transferts du mercredi 13 janvier 2027;", "Origine;Destination", "YRL;YQT"),
        reads(trip(RED_LAKE))),
    "transferts 15 janvier 2027.csv": (
        text("Origin,Destination", "YRL,YQT"),
        refused("15")),
    "tab-for-each-day.xlsx": (
        xlsx(Tab("Jan 12", ["Origin|Destination", "YHD|YQT"]),
             Tab("Jan 13", ["Origin|Destination", "YRL|YQT"]),
             Tab("Jan 14", ["Origin|Destination", "YXL|YQT"])),
        reads(trip(RED_LAKE), warns=("Jan 12", "Jan 14"))),
    "travel-date.ods": (
        ods(Tab("Log", ["Travel date|Origin|Destination", [date(2027, 1, 13), "YRL", "YQT"],
                        [date(2027, 1, 15), "YHD", "YQT"], [date(2027, 1, 13), "YXL", "YQT"]])),
        reads(trip(RED_LAKE), trip(SIOUX), warns=("2027-01-15",))),
    "days-as-sections.csv": (
        text("Origin,Destination,Pickup After", "Tuesday 12 January 2027,,", "YHD,YQT,0800",
             "Wednesday 13 January 2027,,", "YRL,YQT,0900", "Thursday 14 January 2027,,",
             "YXL,YQT,1000"),
        reads(trip(RED_LAKE, "09:00"), warns=("2027-01-12", "2027-01-14"))),
    "date-written-once.csv": (
        text("Date,Origin,Destination", "2027-01-13,YRL,YQT", ",YHD,YQT", "2027-01-14,YXL,YQT",
             ",YQT,YRL"),
        reads(trip(RED_LAKE), trip(DRYDEN), warns=("2027-01-14",), refusal=("row 5",))),
}

WRONG_PLACE = {
    "hospital-initials.csv": (
        text("Origin,Destination", "YRL,YQT", "YXL,LHS"),
        reads(trip(RED_LAKE), trip("CYXL SAVH"), warns=("row 3", " nm"), refusal=("row 3", "LHS"))),
    "longitude-without-sign.xlsx": (
        xlsx(Tab("Requests", ["Origin|Destination", "CAMP|YQT"]),
             Tab("Airports", ["Code|Lat|Lon", ["CAMP", 51.2, 90.4]])),
        reads(trip("CAMP CYQT"), warns=("CAMP", " nm"), refusal=("CAMP", " nm"))),
    "london.csv": (
        text("Origin,Destination", "Red Lake,London"),
        reads(trip("CYRL CYXU"), refusal=("row 2", "London"))),
    "hospital-names.csv": (
        text("Sending,Receiving", "Meno Ya Win,TBRHSC"),
        refused("row 2", "Meno Ya Win", "TBRHSC")),
}

WORDS_AND_LAYOUTS = {
    "american-levels.csv": (
        text("Pickup Location,Drop-off Location,Service Level,Priority", "YRL,YQT,BLS,Scheduled",
             "YHD,YQT,ALS,STAT", "YXL,YQT,CCT,Non-urgent"),
        reads(trip(RED_LAKE), trip(DRYDEN, level_of_care="advanced", priority="emergent"),
              trip(SIOUX, level_of_care="critical"))),
    "windows-in-words.csv": (
        text("Origin,Destination,Pickup,Dropoff", "YRL,YQT,8:00 to 9:30,by 2pm",
             "YHD,YQT,after 10am,N/A", "YXL,YQT,asap,noon"),
        reads(trip(RED_LAKE, "08:00", "14:00", pickup_before="09:30"), trip(DRYDEN, "10:00"),
              trip(SIOUX, None, "12:00"))),
    "towns-with-province.ods": (
        ods(Tab("Sheet1", ["From|To", "Red Lake, ON|Thunder Bay ON", "dryden|CYQT Thunder Bay"])),
        reads(trip(RED_LAKE), trip(DRYDEN))),
    "grouped-headings.xlsx": (
        xlsx(Tab("Board", ["Patient transport board", "ID|Pickup||Dropoff|",
                           "|Airport|Time|Airport|Time", "1|YRL|0800|YQT|1400"],
                 merges=((1, 0, 2, 0), (1, 1, 1, 2), (1, 3, 1, 4)))),
        reads(trip(RED_LAKE, "08:00", "14:00"))),
    "printed-pages.csv": (
        text("Origin,Destination,Pickup After", "YRL,YQT,0800", "Page 1 of 2,,",
             "Origin,Destination,Pickup After", "YHD,YQT,0900", "Page 2 of 2,,"),
        reads(trip(RED_LAKE, "08:00"), trip(DRYDEN, "09:00"))),
    "priority-sections.csv": (
        text("ID,Origin,Destination", "URGENT,,", "1,YRL,YQT", "ROUTINE,,", "2,YHD,YQT"),
        reads(trip(RED_LAKE, priority="urgent"), trip(DRYDEN), refusal=("row 2",))),
    "afternoon-without-pm.xlsx": (
        xlsx(Tab("Sheet1", ["Origin|Destination|Dropoff Before", ["YRL", "YQT", time(2, 30)]])),
        reads(trip(RED_LAKE, None, "02:30"), warns=("row 2", "14:30"), refusal=("row 2", "14:30"))),
    "idem.csv": (
        text("De;Vers;Niveau de soins;Départ après", "YRL;YQT;Soins critiques;dès que possible",
             "YHD;idem;de base;9 h 15"),
        reads(trip(RED_LAKE, level_of_care="critical"), trip(DRYDEN, "09:15"))),
}

LIBRARIES = {
    "computed-times.ods": (
        ods(Tab("Sheet1", ["Origin|Destination|Pickup After|Dropoff Before",
                           ["YRL", "YQT", time(7, 59, 59, 999000), time(13, 45, 0, 250000)]])),
        reads(trip(RED_LAKE, "08:00", "13:45"))),
    "exported-formulas.xlsx": (
        xlsx(Tab("Sheet1", ["Origin|Destination|Escorts",
                            ["YRL", "YQT", Styled(0, formula="=1+1")]])),
        refused("row 2", "Escorts")),
    "from-an-old-mac.xlsx": (
        xlsx(Tab("Sheet1", ["Origin|Destination|Pickup After|Dropoff Before",
                            ["YRL", "YQT", datetime(2027, 1, 13, 21), Styled(25.5 / 24, "[h]:mm")],
                            ["YHD", "YQT", Styled(930, "hh:mm"), Styled(1, "h:mm")]]),
             date_1904=True),
        reads(trip(RED_LAKE, "21:00", "01:30+1"), trip(DRYDEN, "09:30", "00:00+1"),
              refusal=("row 3", "format"))),
}
# fmt: on

CORPUS = (
    NOT_WORK | HEADINGS | ZONES_AND_UNITS | WRONG_DAY | WRONG_PLACE | WORDS_AND_LAYOUTS | LIBRARIES
)
