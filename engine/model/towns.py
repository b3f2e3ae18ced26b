"""The town that an airport serves, where `airportsdata` gives another or misspells it.

That package often names the village beside the runway. These are its Canadian airports with an
IATA code, and the Australian ones of a city, whose own name shows that this has happened.
"""

TOWNS_SERVED = {
    "CAL4": "Fort MacKay",
    "CFG6": "Fort MacKay",
    "CKB6": "Wapekeka",
    "CYAB": "Arctic Bay",
    "CYAM": "Sault Ste. Marie",
    "CYDO": "Dolbeau",
    "CYFJ": "Mont-Tremblant",
    "CYHU": "Montréal",
    "CYKF": "Kitchener-Waterloo",
    "CYKZ": "Toronto",
    "CYMX": "Montréal",
    "CYPG": "Portage la Prairie",
    "CYSB": "Sudbury",
    "CYSN": "St. Catharines",
    "CYUL": "Montréal",
    "CYUY": "Rouyn-Noranda",
    "CYVO": "Val-d'Or",
    "CYVR": "Vancouver",
    "CYXJ": "Fort St. John",
    "CYYT": "St. John's",
    "CYYY": "Mont-Joli",
    "CYYZ": "Toronto",
    "YBMC": "Sunshine Coast",
    "YSWS": "Sydney",
    "YWLM": "Newcastle",
}
