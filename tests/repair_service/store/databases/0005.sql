-- Synthetic days, as a service of schema 0005 stored them. Never edit or regenerate this file.
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0005');
CREATE TABLE bookings (
	date DATE NOT NULL, 
	id TEXT NOT NULL, 
	document TEXT NOT NULL, 
	source TEXT NOT NULL, 
	booked_by TEXT NOT NULL, 
	booked_at DATETIME NOT NULL, 
	PRIMARY KEY (date, id)
);
CREATE TABLE carried (
	date DATE NOT NULL, 
	request TEXT NOT NULL, 
	to_date DATE NOT NULL, 
	to_request TEXT NOT NULL, 
	airports TEXT NOT NULL, 
	PRIMARY KEY (date, request, to_date)
);
CREATE TABLE carry_overs (
	date DATE NOT NULL, 
	request TEXT NOT NULL, 
	document TEXT NOT NULL, 
	reason TEXT NOT NULL, 
	decision TEXT, 
	decided_by TEXT, 
	decided_at DATETIME, 
	PRIMARY KEY (date, request)
);
CREATE TABLE crew_links (
	name TEXT NOT NULL, 
	aircraft TEXT NOT NULL, 
	PRIMARY KEY (name), 
	FOREIGN KEY(name) REFERENCES tokens (name)
);
CREATE TABLE days (
	date DATE NOT NULL, 
	document TEXT NOT NULL, 
	seeded_by TEXT NOT NULL, 
	seeded_at DATETIME NOT NULL, 
	seeding TEXT NOT NULL, 
	seq INTEGER NOT NULL, 
	version INTEGER NOT NULL, 
	first_version INTEGER NOT NULL, 
	repaired_seq INTEGER NOT NULL, 
	failed_seq INTEGER, 
	PRIMARY KEY (date)
);
INSERT INTO "days" VALUES('2027-01-12','{"date":"2027-01-12","timezone":"America/Toronto","aircraft":[{"id":"P1","base":"CYQT","start":"2027-01-12T10:00:00-05:00","level_of_care":"critical","stretchers":2,"escort_capacity":[2,1],"airspeed_kt":240.0,"fuel_cost_per_hour":600.0,"charter_cost_per_hour":1200.0,"advanced_charter_cost_per_hour":1800.0,"detention_cost_per_hour":300.0,"barred_airports":[],"max_leg_nm":null,"latest_start":null,"callout_min":0,"duty_extension_min":0,"seats":null,"payload_kg":null,"max_flight_min":null,"airframe":null,"crew":null,"max_duty_min":null,"start_airport":null,"may_end_away":false,"phone":"","min_runway_ft":null,"surfaces":null,"cruise_ft":18000.0,"min_ceiling_ft":400.0,"min_visibility_sm":1.0,"max_crosswind_kt":20.0,"cost_per_nm":0.0,"landing_cost":0.0,"callout_cost":0.0,"minimum_cost":0.0},{"id":"P2","base":"CYQT","start":"2027-01-12T10:00:00-05:00","level_of_care":"critical","stretchers":2,"escort_capacity":[2,1],"airspeed_kt":240.0,"fuel_cost_per_hour":900.0,"charter_cost_per_hour":1200.0,"advanced_charter_cost_per_hour":1800.0,"detention_cost_per_hour":300.0,"barred_airports":[],"max_leg_nm":null,"latest_start":null,"callout_min":0,"duty_extension_min":0,"seats":null,"payload_kg":null,"max_flight_min":null,"airframe":null,"crew":null,"max_duty_min":null,"start_airport":null,"may_end_away":false,"phone":"","min_runway_ft":null,"surfaces":null,"cruise_ft":18000.0,"min_ceiling_ft":200.0,"min_visibility_sm":1.0,"max_crosswind_kt":null,"cost_per_nm":0.0,"landing_cost":0.0,"callout_cost":0.0,"minimum_cost":0.0}],"requests":[{"id":"R1","origin":"CYQK","destination":"CYQT","pickup_after":null,"pickup_before":null,"dropoff_after":null,"dropoff_before":null,"level_of_care":"primary","stretchers":1,"escorts":0,"solitary":false,"infectious":false,"max_time_min":null,"max_legs":null,"priority":"non_urgent","note":"","weight_kg":null,"pickup_ground_min":0,"dropoff_ground_min":0,"return_of":null,"sending":null,"receiving":null}],"wind":{"from_deg":0.0,"speed_kt":0.0},"airports":[{"code":"CYQK","lat":49.7883,"lon":-94.3631,"turnaround_min":null,"name":"","runways":[{"length_ft":5800.0,"surface":"paved","heading_deg":80.0}],"fuel":false,"landing_cost":0.0},{"code":"CYQT","lat":48.3719,"lon":-89.3239,"turnaround_min":null,"name":"","runways":[{"length_ft":7300.0,"surface":"paved","heading_deg":70.0}],"fuel":false,"landing_cost":0.0}],"closures":[],"flight_times":[],"rules":{"max_duty_min":720,"max_requests_per_aircraft":4,"turnaround_min":30,"disinfection_min":45,"leg_overhead_min":10,"free_ground_min":60,"max_ride_factor":2.0,"ride_allowance_min":60,"max_patient_legs":3,"change_cost":500.0,"bump_cost":25000.0,"notice_min":null,"unserved_cost":{"non_urgent":50000.0,"urgent":1000000.0,"emergent":10000000.0},"delay_cost_per_hour":{"non_urgent":0.0,"urgent":30000.0,"emergent":300000.0},"late_cost_per_hour":{"non_urgent":6000.0,"urgent":120000.0,"emergent":1200000.0},"grace_min":0,"min_rest_min":600,"departures":"earliest","tell_after_min":10,"retime_cost_per_hour":600.0,"overdue_min":30,"untold_alarm_min":60},"currency":null,"winds":[],"risks":[]}','administrator','2026-12-20 08:53:13.339111','0416ac40338940889e800ce0a99aeed7',4,3,1,4,NULL);
CREATE TABLE early_events (
	date DATE NOT NULL, 
	id TEXT NOT NULL, 
	PRIMARY KEY (date, id)
);
CREATE TABLE events (
	date DATE NOT NULL, 
	seq INTEGER NOT NULL, 
	id TEXT NOT NULL, 
	logged TEXT NOT NULL, 
	sender TEXT NOT NULL, 
	received_at DATETIME NOT NULL, 
	PRIMARY KEY (date, seq), 
	CONSTRAINT events_date_id UNIQUE (date, id), 
	FOREIGN KEY(date) REFERENCES days (date)
);
INSERT INTO "events" VALUES('2027-01-12',1,'metar-CYQK-3a2181a80a94-3d9104','{"seq":1,"event":{"id":"metar-CYQK-3a2181a80a94-3d9104","type":"weather_delay","at":null,"airports":["CYQK"],"from":"2027-01-12T09:00:00-05:00","until":"2027-01-12T10:10:00-05:00","aircraft":["P1"],"source":"metar"},"at":"2027-01-12T09:00:00-05:00","as_of":"2027-01-12T09:00:00-05:00","stamp":{"airports":[],"aircraft":null,"leg":null,"position":null,"locked":[],"displaced":[],"told":null,"seeded":{"seq":0,"routes":[{"aircraft":"P1","legs":[{"id":"LQY3ZK58","kind":"flight","from":"CYQT","to":"CYQK","takeoff":"2027-01-12T10:00:00-05:00","landing":"2027-01-12T11:04:00-05:00","patients":[],"frozen":false,"departed":false,"arrived":false,"forced":false,"estimated":false},{"id":"LW7KJD5T","kind":"flight","from":"CYQK","to":"CYQT","takeoff":"2027-01-12T11:34:00-05:00","landing":"2027-01-12T12:38:00-05:00","patients":["R1"],"frozen":false,"departed":false,"arrived":false,"forced":false,"estimated":false}]}],"unserved":[]}},"late":false,"doubtful":[]}','administrator','2026-12-20 08:53:22.040740');
INSERT INTO "events" VALUES('2027-01-12',2,'taf-CYQK-ef5b01495d5c-f5061b','{"seq":2,"event":{"id":"taf-CYQK-ef5b01495d5c-f5061b","type":"weather_risk","at":null,"airports":["CYQK"],"from":"2027-01-12T13:00:00-05:00","until":"2027-01-12T15:00:00-05:00","aircraft":null,"source":"taf","probability":0.5},"at":"2027-01-12T09:00:00-05:00","as_of":"2027-01-12T09:00:00-05:00","stamp":{"airports":[],"aircraft":null,"leg":null,"position":null,"locked":[],"displaced":[],"told":null,"seeded":null},"late":false,"doubtful":[]}','administrator','2026-12-20 08:53:22.043304');
INSERT INTO "events" VALUES('2027-01-12',3,'winds-cdd753971f41','{"seq":3,"event":{"id":"winds-cdd753971f41","type":"wind_changed","at":null,"wind":{"from_deg":0.0,"speed_kt":0.0},"winds":[{"from_deg":0.0,"speed_kt":0.0,"lat":48.3719,"lon":-89.3239,"altitude_ft":3000.0},{"from_deg":270.0,"speed_kt":20.0,"lat":48.3719,"lon":-89.3239,"altitude_ft":6000.0},{"from_deg":270.0,"speed_kt":30.0,"lat":48.3719,"lon":-89.3239,"altitude_ft":9000.0},{"from_deg":270.0,"speed_kt":40.0,"lat":48.3719,"lon":-89.3239,"altitude_ft":12000.0},{"from_deg":270.0,"speed_kt":50.0,"lat":48.3719,"lon":-89.3239,"altitude_ft":18000.0},{"from_deg":270.0,"speed_kt":60.0,"lat":48.3719,"lon":-89.3239,"altitude_ft":24000.0},{"from_deg":280.0,"speed_kt":105.0,"lat":48.3719,"lon":-89.3239,"altitude_ft":30000.0},{"from_deg":300.0,"speed_kt":25.0,"lat":51.0669,"lon":-93.7931,"altitude_ft":9000.0},{"from_deg":300.0,"speed_kt":35.0,"lat":51.0669,"lon":-93.7931,"altitude_ft":12000.0},{"from_deg":300.0,"speed_kt":45.0,"lat":51.0669,"lon":-93.7931,"altitude_ft":18000.0},{"from_deg":300.0,"speed_kt":55.0,"lat":51.0669,"lon":-93.7931,"altitude_ft":24000.0},{"from_deg":300.0,"speed_kt":65.0,"lat":51.0669,"lon":-93.7931,"altitude_ft":30000.0}]},"at":"2027-01-12T09:00:00-05:00","as_of":"2027-01-12T09:00:00-05:00","stamp":{"airports":[],"aircraft":null,"leg":null,"position":null,"locked":[],"displaced":[],"told":null,"seeded":null},"late":false,"doubtful":[]}','administrator','2026-12-20 08:53:22.045125');
INSERT INTO "events" VALUES('2027-01-12',4,'fuel','{"seq":4,"event":{"id":"fuel","type":"airport_changed","at":null,"airport":"CYQK","changes":{"fuel":true}},"at":"2027-01-12T09:00:00-05:00","as_of":"2027-01-12T09:00:00-05:00","stamp":{"airports":[],"aircraft":null,"leg":null,"position":null,"locked":[],"displaced":[],"told":null,"seeded":null},"late":false,"doubtful":[]}','administrator','2026-12-20 08:53:22.083341');
CREATE TABLE nightly_runs (
	date DATE NOT NULL, 
	status TEXT NOT NULL, 
	attempts INTEGER NOT NULL, 
	detail TEXT NOT NULL, 
	updated_at DATETIME NOT NULL, 
	PRIMARY KEY (date)
);
CREATE TABLE outbox (
	webhook TEXT NOT NULL, 
	sequence INTEGER NOT NULL, 
	id TEXT NOT NULL, 
	date DATE NOT NULL, 
	queued_at DATETIME NOT NULL, 
	body TEXT NOT NULL, 
	PRIMARY KEY (webhook, sequence)
);
CREATE TABLE plans (
	date DATE NOT NULL, 
	version INTEGER NOT NULL, 
	seq INTEGER NOT NULL, 
	as_of DATETIME NOT NULL, 
	final BOOLEAN NOT NULL, 
	status TEXT NOT NULL, 
	objective DOUBLE NOT NULL, 
	bound DOUBLE NOT NULL, 
	cost DOUBLE NOT NULL, 
	unserved INTEGER NOT NULL, 
	published_at DATETIME NOT NULL, 
	document TEXT NOT NULL, 
	PRIMARY KEY (date, version), 
	FOREIGN KEY(date) REFERENCES days (date)
);
INSERT INTO "plans" VALUES('2027-01-12',1,0,'2027-01-12 14:00:00.000000',1,'optimal',3840.0,3840.0,3840.0,0,'2026-12-20 08:53:21.743535','{"date":"2027-01-12","version":1,"seq":0,"as_of":"2027-01-12T09:00:00-05:00","final":true,"behind":false,"fallback":false,"routes":[{"aircraft":"P1","legs":[{"id":"LQY3ZK58","kind":"flight","from":"CYQT","to":"CYQK","takeoff":"2027-01-12T10:00:00-05:00","landing":"2027-01-12T11:04:00-05:00","patients":[],"frozen":false,"departed":false,"arrived":false,"forced":false,"estimated":false},{"id":"LW7KJD5T","kind":"flight","from":"CYQK","to":"CYQT","takeoff":"2027-01-12T11:34:00-05:00","landing":"2027-01-12T12:38:00-05:00","patients":["R1"],"frozen":false,"departed":false,"arrived":false,"forced":false,"estimated":false}]}],"unserved":[],"handovers":[],"alerts":[],"alarms":[],"next_alarm_at":null,"to_tell":[],"hedges":[],"cost":{"fuel":1280.0,"charter":2560.0,"detention":0.0,"distance":0.0,"landing":0.0,"callout":0.0,"minimum":0.0,"total":3840.0},"solve":{"status":"optimal","objective":3840.0,"bound":3840.0,"columns":1,"seconds":0.010349281999879167},"changes":null}');
INSERT INTO "plans" VALUES('2027-01-12',2,3,'2027-01-12 14:00:00.000000',1,'optimal',3990.0,3990.0,3990.0,0,'2026-12-20 08:53:22.075096','{"date":"2027-01-12","version":2,"seq":3,"as_of":"2027-01-12T09:00:00-05:00","final":true,"behind":false,"fallback":false,"routes":[{"aircraft":"P1","legs":[{"id":"LQY3ZK58","kind":"flight","from":"CYQT","to":"CYQK","takeoff":"2027-01-12T10:00:00-05:00","landing":"2027-01-12T11:17:00-05:00","patients":[],"frozen":false,"departed":false,"arrived":false,"forced":false,"estimated":false},{"id":"LW7KJD5T","kind":"flight","from":"CYQK","to":"CYQT","takeoff":"2027-01-12T11:47:00-05:00","landing":"2027-01-12T12:43:00-05:00","patients":["R1"],"frozen":false,"departed":false,"arrived":false,"forced":false,"estimated":false}]}],"unserved":[],"handovers":[],"alerts":[],"alarms":[{"key":"untold_takeoff-57d28884f085","kind":"untold_takeoff","request":null,"aircraft":"P1","leg":null,"message":"The crew of P1 has not been told of a change at 10:00.","acknowledged":false}],"next_alarm_at":null,"to_tell":[{"request":null,"aircraft":"P1","due":"2027-01-12T10:00:00-05:00","was":"CYQT 10:00 to CYQK 11:04, empty; CYQK 11:34 to CYQT 12:38, with R1","now":"CYQT 10:00 to CYQK 11:17, empty; CYQK 11:47 to CYQT 12:43, with R1","message":"Tell the crew of P1: CYQT 10:00 to CYQK 11:17, empty; CYQK 11:47 to CYQT 12:43, with R1. They expect: CYQT 10:00 to CYQK 11:04, empty; CYQK 11:34 to CYQT 12:38, with R1."},{"request":"R1","aircraft":null,"due":"2027-01-12T11:34:00-05:00","was":"leaves CYQK at 11:34 on P1, lands at CYQT at 12:38","now":"leaves CYQK at 11:47 on P1, lands at CYQT at 12:43","message":"Tell the hospitals of R1: leaves CYQK at 11:47 on P1, lands at CYQT at 12:43. They expect: leaves CYQK at 11:34 on P1, lands at CYQT at 12:38."}],"hedges":[],"cost":{"fuel":1330.0,"charter":2660.0,"detention":0.0,"distance":0.0,"landing":0.0,"callout":0.0,"minimum":0.0,"total":3990.0},"solve":{"status":"optimal","objective":3990.0,"bound":3990.0,"columns":1,"seconds":0.011367364000761881},"changes":{"since":1,"events":[{"seq":1,"id":"metar-CYQK-3a2181a80a94-3d9104","type":"weather_delay","overtaken":false},{"seq":2,"id":"taf-CYQK-ef5b01495d5c-f5061b","type":"weather_risk","overtaken":false},{"seq":3,"id":"winds-cdd753971f41","type":"wind_changed","overtaken":false}],"times":[{"request":"R1","pickup_min":13,"dropoff_min":5}],"requests":[],"legs_added":[],"legs_dropped":[],"legs_shifted":[{"aircraft":"P1","leg":"LQY3ZK58","takeoff_min":0,"landing_min":13},{"aircraft":"P1","leg":"LW7KJD5T","takeoff_min":13,"landing_min":5}],"cost_difference":150.0,"summary":"R1 is picked up at 11:47 (13 min later) and lands at 12:43 (5 min later). 2 legs retimed. The cost rises by 150.00."}}');
INSERT INTO "plans" VALUES('2027-01-12',3,4,'2027-01-12 14:00:00.000000',1,'optimal',3990.0,3990.0,3990.0,0,'2026-12-20 08:53:22.106156','{"date":"2027-01-12","version":3,"seq":4,"as_of":"2027-01-12T09:00:00-05:00","final":true,"behind":false,"fallback":false,"routes":[{"aircraft":"P1","legs":[{"id":"LQY3ZK58","kind":"flight","from":"CYQT","to":"CYQK","takeoff":"2027-01-12T10:00:00-05:00","landing":"2027-01-12T11:17:00-05:00","patients":[],"frozen":false,"departed":false,"arrived":false,"forced":false,"estimated":false},{"id":"LW7KJD5T","kind":"flight","from":"CYQK","to":"CYQT","takeoff":"2027-01-12T11:47:00-05:00","landing":"2027-01-12T12:43:00-05:00","patients":["R1"],"frozen":false,"departed":false,"arrived":false,"forced":false,"estimated":false}]}],"unserved":[],"handovers":[],"alerts":[],"alarms":[{"key":"untold_takeoff-57d28884f085","kind":"untold_takeoff","request":null,"aircraft":"P1","leg":null,"message":"The crew of P1 has not been told of a change at 10:00.","acknowledged":false}],"next_alarm_at":null,"to_tell":[{"request":null,"aircraft":"P1","due":"2027-01-12T10:00:00-05:00","was":"CYQT 10:00 to CYQK 11:04, empty; CYQK 11:34 to CYQT 12:38, with R1","now":"CYQT 10:00 to CYQK 11:17, empty; CYQK 11:47 to CYQT 12:43, with R1","message":"Tell the crew of P1: CYQT 10:00 to CYQK 11:17, empty; CYQK 11:47 to CYQT 12:43, with R1. They expect: CYQT 10:00 to CYQK 11:04, empty; CYQK 11:34 to CYQT 12:38, with R1."},{"request":"R1","aircraft":null,"due":"2027-01-12T11:34:00-05:00","was":"leaves CYQK at 11:34 on P1, lands at CYQT at 12:38","now":"leaves CYQK at 11:47 on P1, lands at CYQT at 12:43","message":"Tell the hospitals of R1: leaves CYQK at 11:47 on P1, lands at CYQT at 12:43. They expect: leaves CYQK at 11:34 on P1, lands at CYQT at 12:38."}],"hedges":[],"cost":{"fuel":1330.0,"charter":2660.0,"detention":0.0,"distance":0.0,"landing":0.0,"callout":0.0,"minimum":0.0,"total":3990.0},"solve":{"status":"optimal","objective":3990.0,"bound":3990.0,"columns":1,"seconds":0.012952576000316185},"changes":{"since":2,"events":[{"seq":4,"id":"fuel","type":"airport_changed","overtaken":false}],"times":[],"requests":[],"legs_added":[],"legs_dropped":[],"legs_shifted":[],"cost_difference":0.0,"summary":"No route changed."}}');
CREATE TABLE standing (
	name TEXT NOT NULL, 
	document TEXT NOT NULL, 
	updated_by TEXT NOT NULL, 
	updated_at DATETIME NOT NULL, 
	PRIMARY KEY (name)
);
CREATE TABLE tokens (
	name TEXT NOT NULL, 
	role TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	revoked_at DATETIME, 
	PRIMARY KEY (name), 
	CONSTRAINT tokens_digest UNIQUE (digest)
);
CREATE TABLE weather_proposals (
	date DATE NOT NULL, 
	id TEXT NOT NULL, 
	outcome TEXT NOT NULL, 
	noted_by TEXT NOT NULL, 
	noted_at DATETIME NOT NULL, 
	PRIMARY KEY (date, id, outcome)
);
INSERT INTO "weather_proposals" VALUES('2027-01-12','metar-CYQT-5534292d4314','announce','(weather)','2026-12-20 08:53:22.025594');
INSERT INTO "weather_proposals" VALUES('2027-01-12','metar-CYQK-3a2181a80a94','accept','administrator','2026-12-20 08:53:22.042507');
INSERT INTO "weather_proposals" VALUES('2027-01-12','taf-CYQK-ef5b01495d5c','accept','administrator','2026-12-20 08:53:22.044132');
INSERT INTO "weather_proposals" VALUES('2027-01-12','winds-cdd753971f41','accept','administrator','2026-12-20 08:53:22.046256');
INSERT INTO "weather_proposals" VALUES('2027-01-12','taf-CYQT-29c2955f3110','dismiss','administrator','2026-12-20 08:53:22.060011');
CREATE TABLE weather_reports (
	date DATE NOT NULL, 
	id TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	issued INTEGER NOT NULL, 
	until INTEGER NOT NULL, 
	document TEXT NOT NULL, 
	sender TEXT NOT NULL, 
	received_at DATETIME NOT NULL, 
	PRIMARY KEY (date, id)
);
INSERT INTO "weather_reports" VALUES('2027-01-12','2c14d610fda8',2,'metar',29996040,29996110,'METAR CYQK 121400Z 27010KT 9SM OVC003 M05/M06 A2992','(feed)','2026-12-20 08:53:21.911828');
INSERT INTO "weather_reports" VALUES('2027-01-13','a66cb30a1803',3,'taf',29995900,29996640,'TAF CYQK 121140Z 1212/1224 27010KT 15SM FEW050 TEMPO 1218/1220 VV001 RMK NXT FCST BY 121800Z','(feed)','2026-12-20 08:53:21.947404');
INSERT INTO "weather_reports" VALUES('2027-01-12','7d8f8b3a7dec',5,'metar',29996040,29996110,'METAR CYQT 121400Z 27010KT 1/4SM FG VV001 M05/M06 A2992','administrator','2026-12-20 08:53:22.009072');
INSERT INTO "weather_reports" VALUES('2027-01-13','df83e1fca916',6,'taf',29995900,29996640,'TAF CYQT 121140Z 1222/1224 27010KT 1/4SM FG VV001 RMK NXT FCST BY 121800Z','administrator','2026-12-20 08:53:22.009072');
INSERT INTO "weather_reports" VALUES('2027-01-12','89b27d65d8fd',7,'winds',29995920,29996460,'{"heading":"DATA BASED ON 121200Z VALID 121800Z FOR USE 1400-2100Z. TEMPS NEG ABV 24000","issued":29995920,"since":29996040,"until":29996460,"samples":[{"from_deg":0.0,"speed_kt":0.0,"lat":48.3719,"lon":-89.3239,"altitude_ft":3000.0},{"from_deg":270.0,"speed_kt":20.0,"lat":48.3719,"lon":-89.3239,"altitude_ft":6000.0},{"from_deg":270.0,"speed_kt":30.0,"lat":48.3719,"lon":-89.3239,"altitude_ft":9000.0},{"from_deg":270.0,"speed_kt":40.0,"lat":48.3719,"lon":-89.3239,"altitude_ft":12000.0},{"from_deg":270.0,"speed_kt":50.0,"lat":48.3719,"lon":-89.3239,"altitude_ft":18000.0},{"from_deg":270.0,"speed_kt":60.0,"lat":48.3719,"lon":-89.3239,"altitude_ft":24000.0},{"from_deg":280.0,"speed_kt":105.0,"lat":48.3719,"lon":-89.3239,"altitude_ft":30000.0},{"from_deg":300.0,"speed_kt":25.0,"lat":51.0669,"lon":-93.7931,"altitude_ft":9000.0},{"from_deg":300.0,"speed_kt":35.0,"lat":51.0669,"lon":-93.7931,"altitude_ft":12000.0},{"from_deg":300.0,"speed_kt":45.0,"lat":51.0669,"lon":-93.7931,"altitude_ft":18000.0},{"from_deg":300.0,"speed_kt":55.0,"lat":51.0669,"lon":-93.7931,"altitude_ft":24000.0},{"from_deg":300.0,"speed_kt":65.0,"lat":51.0669,"lon":-93.7931,"altitude_ft":30000.0}]}','administrator','2026-12-20 08:53:22.009072');
CREATE TABLE weather_state (
	id INTEGER NOT NULL, 
	revision INTEGER NOT NULL, 
	next_at DATETIME, 
	checked_at DATETIME, 
	succeeded_at DATETIME, 
	error TEXT, 
	slow BOOLEAN NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "weather_state" VALUES(1,12,'2027-01-12 14:02:00.000000','2027-01-12 14:00:00.000000','2027-01-12 14:00:00.000000',NULL,0);
CREATE TABLE webhooks (
	name TEXT NOT NULL, 
	queued INTEGER NOT NULL, 
	delivered INTEGER NOT NULL, 
	failures INTEGER NOT NULL, 
	error TEXT, 
	retry_at DATETIME, 
	PRIMARY KEY (name)
);
COMMIT;
