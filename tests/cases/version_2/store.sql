-- A store in format version 2. Never edit it: later versions get a folder of their own.
PRAGMA application_id = 1279738192;
PRAGMA user_version = 2;
BEGIN TRANSACTION;
CREATE TABLE cases (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    created TEXT NOT NULL,
    updated TEXT NOT NULL,
    people INTEGER NOT NULL,
    links INTEGER NOT NULL,
    network_key TEXT NOT NULL,
    task TEXT NOT NULL,
    settings TEXT NOT NULL,
    marks TEXT NOT NULL,
    groups TEXT NOT NULL
, owner TEXT, shaping TEXT, followed TEXT, groups_from TEXT);
INSERT INTO "cases" VALUES('a270b18558eab4a5','Two returns','2026-12-20T06:45:59.524098+00:00','2026-12-20T06:49:56.128422+00:00',8,13,'ee254c3dcaa618b07c39f3644183c58b7a80433667e25010ec38c9057a1bd2f3','sparsify','{"method":"exact","time_limit":60.0,"unknown":"free","resolution":1.25,"candidates":[{"source":"Holly","target":"Bakker","score":0.9}],"max_weight":null,"stepwise":false,"step":null,"alternatives":2,"seed":3,"plausible":true,"strict":false,"unweighted":false,"prune":true,"order":"dynamic","drop_between":true}','[{"source":"Bakker","target":"Taxi","kind":"doubt","weight":null},{"source":"Bakker","target":"Ekberg","kind":"ruled-out","weight":null},{"source":"Holly","target":"Dunmore","kind":"confirmed","weight":null},{"source":"Holly","target":"Dunmore","kind":"keep","weight":null}]','{"07700 900001":"Harbour","Bakker":"Harbour","\u0416\u0443\u043a\u043e\u0432":"Harbour","Dunmore":"Harbour","Ekberg":"Quarry","Farrow":"Quarry","Galvez":"Quarry","Hollis":"Quarry","Holly":"Harbour"}','olga@example.org','{"region":"GB","aliases":[],"merges":[["Holly","Hollis"]],"rejected":[["Farrow","Galvez"]],"since":"2025-03-01","until":null,"date_column":null,"date_order":null,"where":[["Type","Voice"]],"without":["Taxi"],"min_contacts":2,"count_repeats":true,"both_directions":null,"unweighted":false,"keep_spellings":false,"largest_component":false}','{"groups":{"+447700900001":"Harbour","Bakker":"Harbour","Dunmore":"Harbour","Ekberg":"Quarry","Farrow":"Quarry","Galvez":"Quarry","\u0416\u0443\u043a\u043e\u0432":"Harbour"},"marks":[{"source":"Bakker","target":"Ekberg","kind":"ruled-out","weight":null},{"source":"Hollis","target":"Dunmore","kind":"confirmed","weight":null},{"source":"Hollis","target":"Dunmore","kind":"keep","weight":null}],"candidates":[{"source":"Bakker","target":"Hollis","score":0.9}],"waiting_marks":[{"source":"Bakker","target":"Taxi","kind":"doubt","weight":null}],"clashes":[{"people":["Hollis"],"text":"\u201cHollis\u201d is in group \u201cQuarry\u201d as \u201cHollis\u201d and in group \u201cHarbour\u201d as \u201cHolly\u201d. Choose one group, or undo the merge."}]}',NULL);
INSERT INTO "cases" VALUES('2521451e758bcbce','Given whole','2026-12-20T06:49:56.280193+00:00','2026-12-20T06:49:56.321335+00:00',2,1,'0846154a17f7c15a0c6609b3e42a7f1bf80f64749979efdb5f8ce37747f91b2a','add','{"method":"exact","time_limit":60.0,"unknown":"free","resolution":1,"candidates":null,"max_weight":null,"stepwise":false,"step":null,"alternatives":10,"seed":0,"plausible":true,"strict":false,"unweighted":false,"prune":true,"order":"dynamic","drop_between":true}','[]','{"007":"1","7":"1"}',NULL,NULL,NULL,'louvain');
CREATE TABLE deleted_cases (
    id TEXT PRIMARY KEY,
    owner TEXT,
    deleted TEXT NOT NULL
);
INSERT INTO "deleted_cases" VALUES('9d6da18e75d86867','olga@example.org','2026-12-20T06:49:56.436952+00:00');
CREATE TABLE details (
    event_id INTEGER PRIMARY KEY REFERENCES events,
    case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE,
    text TEXT NOT NULL
);
INSERT INTO "details" VALUES(1,'a270b18558eab4a5','Two returns');
INSERT INTO "details" VALUES(2,'a270b18558eab4a5','first.csv, SHA-256 4ef882d3ed205161d0902031fe6364678b4161633b7e3cc75af91e14d21ac6ab');
INSERT INTO "details" VALUES(3,'a270b18558eab4a5','second.csv, SHA-256 9b738bea7dee3871d285fdaccafeb8386a31ca3952611cadf4f39f3dc5c8fc9c');
INSERT INTO "details" VALUES(4,'a270b18558eab4a5','Phone numbers are read as numbers of region GB; Each repeat of a pair adds 1 to its weight');
INSERT INTO "details" VALUES(5,'a270b18558eab4a5','“Bakker” and “Taxi”: doubt; “Bakker” and “Ekberg”: ruled-out; “Holly” and “Dunmore”: confirmed; “Holly” and “Dunmore”: keep');
INSERT INTO "details" VALUES(6,'a270b18558eab4a5','“Holly” is “Hollis”; “Farrow” is not “Galvez”; Records before 2025-03-01 are left out; Records are kept where “Type” is “Voice”; “Taxi” is set aside; People with fewer than 2 contacts and no group are set aside');
INSERT INTO "details" VALUES(7,'a270b18558eab4a5','Missing links; Resolution: 1.25; Answers to look for: 2; Seed: 3');
INSERT INTO "details" VALUES(8,'a270b18558eab4a5','1 more link would make your groups the best fit for this network at resolution 1.25. No smaller allowed set exists, wherever the people whose group is unknown are placed.');
INSERT INTO "details" VALUES(9,'a270b18558eab4a5','Essential links; Resolution: 1.25; Candidates: who may get a new link: A list of 1 pair; Answers to look for: 2; Seed: 3');
INSERT INTO "details" VALUES(12,'2521451e758bcbce','Given whole');
INSERT INTO "details" VALUES(13,'2521451e758bcbce','“007” from no group to 1; “7” from no group to 1');
CREATE TABLE events (
    id INTEGER PRIMARY KEY,
    case_id TEXT NOT NULL,
    time TEXT NOT NULL,
    user TEXT NOT NULL,
    action TEXT NOT NULL,
    summary TEXT NOT NULL
);
INSERT INTO "events" VALUES(1,'a270b18558eab4a5','2026-12-20T06:45:59.524349+00:00','olga@example.org','case','Started the case');
INSERT INTO "events" VALUES(2,'a270b18558eab4a5','2026-12-20T06:45:59.525124+00:00','olga@example.org','import','Added a file of 7 records');
INSERT INTO "events" VALUES(3,'a270b18558eab4a5','2026-12-20T06:45:59.525162+00:00','olga@example.org','import','Added a file of 10 records');
INSERT INTO "events" VALUES(4,'a270b18558eab4a5','2026-12-20T06:45:59.525181+00:00','olga@example.org','shaping','Applied 2 merges or filters');
INSERT INTO "events" VALUES(5,'a270b18558eab4a5','2026-12-20T06:45:59.601423+00:00','olga@example.org','marks','Added 4 marks');
INSERT INTO "events" VALUES(6,'a270b18558eab4a5','2026-12-20T06:45:59.675602+00:00','olga@example.org','shaping','Applied 6 merges or filters');
INSERT INTO "events" VALUES(7,'a270b18558eab4a5','2026-12-20T06:45:59.748892+00:00','olga@example.org','run','Started run 1');
INSERT INTO "events" VALUES(8,'a270b18558eab4a5','2026-12-20T06:49:55.252571+00:00','linkgap','run','Run 1 finished');
INSERT INTO "events" VALUES(9,'a270b18558eab4a5','2026-12-20T06:49:56.128696+00:00','olga@example.org','run','Started run 2');
INSERT INTO "events" VALUES(10,'a270b18558eab4a5','2026-12-20T06:49:56.168795+00:00','olga@example.org','members','Gave rita@example.org the role of reader');
INSERT INTO "events" VALUES(11,'a270b18558eab4a5','2026-12-20T06:49:56.217418+00:00','olga@example.org','share','Made link 0a405b to run 1, with codes, for anyone who has it, until 2027-01-03 06:49 UTC');
INSERT INTO "events" VALUES(12,'2521451e758bcbce','2026-12-20T06:49:56.280370+00:00','local user','case','Started the case');
INSERT INTO "events" VALUES(13,'2521451e758bcbce','2026-12-20T06:49:56.321599+00:00','local user','groups','Changed the group of 2 people');
INSERT INTO "events" VALUES(14,'9d6da18e75d86867','2026-12-20T06:49:56.392733+00:00','olga@example.org','case','Started the case');
INSERT INTO "events" VALUES(15,'9d6da18e75d86867','2026-12-20T06:49:56.436771+00:00','olga@example.org','deletion','Deleted the case');
INSERT INTO "events" VALUES(16,'a270b18558eab4a5','2026-12-20T06:49:56.509813+00:00','olga@example.org','download','Downloaded the case file');
CREATE TABLE files (
    id TEXT PRIMARY KEY,
    case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE,
    name TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    sheet TEXT NOT NULL,
    rows INTEGER NOT NULL,
    added TEXT NOT NULL,
    records BLOB NOT NULL
);
INSERT INTO "files" VALUES('5e49b6a092af7a9d','a270b18558eab4a5','first.csv','4ef882d3ed205161d0902031fe6364678b4161633b7e3cc75af91e14d21ac6ab','',7,'2026-12-20T06:45:59.438445+00:00',X'6C696E6B6761702D7265636F72647320310A7801AD544D6FDB300CCDBEF733049D9D42B2133BF571EBB0FB10EC9216852CD389615B0A24B96957F4BF8F74ECB668D6C3801AA0443D918F1449F8FEE36C76CF8DEA80E7BCAA9D0F67DADFF088FB9D8A9729820BA856ABB84CA08CC552A6B214E7221689AC204DD2459AAD8A05A269921419245A674B559D4B908B32964AA7AA18B8000252A15A59D729D203DC063C3BD0D6959EE759C4F760F72DE6B1E122CB8460E7023F8946DF54D38043E5B217188CD645426BA28615863546838BDE74D6016A3F9A02DC1695B5BAAD71FBA9DA1BF8C3AF227E807ABB0B1872C3E5D3194A9E57AAF510F11DA8B236DBC1E2420562FBAEDA76C8E01768A86F06757DB707F2D7B6ED3B43D61B1E8B783917C95C4826452E04BA3E42F129949C428B5368790AA52F203917137415BD41FD88E44DABBEE1BF6DADB15E58B0639FAF9FEA26A318E10660EFAFFD1EDAF658FDB11DAD2AA0C5F2DE3F445C85E0EAA20F309EF58E58E980033B0C991C46173B9373A4693C7680FA09EEDAD903CFE9DAF64EC3189EE771C483725B088F4832CDC823C28D35340660B4A5D140F23E54F315421EF6CAA9601D62DA769DE298A6EF51717708AD1886F539CB98C32C2226D9319B3374357678C786AF77C0822A5A6007E5074386BB626DED03B315EEF8909C1DEBC66AC32EFB58487D1CCA412F9932E5084F237ABC8898B16C1CF9680C4E149816939405051F990FE02891060CAB9CEDFE270C2B40ABDEA3FB0E6A37C4A12632FAB310C6C2C13230A5A7F7D0CB4C73C6AF1EDECF66B30F28F8179A7D42F98CF205E52BCAF4BD4365B2237D12C226FCB9FFE4F7DAFE9CEF5F7ECFEFA758C435E92F63BE1687F0BF79D758EA');
INSERT INTO "files" VALUES('bfdb9f42ead30958','a270b18558eab4a5','second.csv','9b738bea7dee3871d285fdaccafeb8386a31ca3952611cadf4f39f3dc5c8fc9c','',10,'2026-12-20T06:45:59.438512+00:00',X'6C696E6B6761702D7265636F72647320310A7801A554DB6EDB300CCDEEB79F10F43AB7B0EC5C1C3F6EDDE5652F6BB1972C2864994E0CDB5220C94DBBA25FB09F1EE9D86D010F588B09204C1E93871449FBF7F3C9E49A6BD9004FB90365747EACDC050FB8DBCA68364774992DE22403B9C801E26421F2289915B9544A169025713297B150325ECEA2B940252FA645BC2CE25CCD5452A8A5EAB8003C52A15A18DB48D23D5C7AB42DE6B4B9E3A90803BE03B3ABB192157F3F9D2E1661B80CF108743B6975632CA0F6A9CAC06E50F92CAD357B54BEC8FA027EA1F24156155854BE9ABA2E5DAF5CF175C0F7506EB61ED3ACB8B8B321E769216B0701DF82CC4BBDE93C4EA4A74C1F655D7774DF414179D1A967573BA07865EAB6D1E4BDE25118CD8EC2F828144C84691862E80089700CFDC52B1A7BC563683A866663683E861623281A02D7C1FFF59AE26FDB3E9EC868102BFEC3948ABA7BFAED94AFB19387999FDF35540411C215C0CE9DBB1DE024BBB1F473AA650635F6FDFA26E0D27B5B66AD87DE565BE22603B7B7DB38D1ED318E2CE54853D14AD0A0C19ED3EAA4F4DAB456419F9EA751C0BDB41BF0B7483C2CCF2DC2B5D17403D0CAD0CE2079EB8BA30421073B69A5371631659A46722CD3B5A8D82B84846098D7A5380F66B18E800976A8E71883B5E96EB2E2675B605E6635B0BD749D23C3A764B8D39E99029F7895941D3AC74ACD7EB65128D4615F3B3D6752E73D3C6CEFE145C0B461FDD710F4C98902EB6282AAA0E43DF31E2C155281668535CD63D2B00C946C1D866FA1B45D1E1A23A33F0D61CCEF0D039D3BBA0FDD4C57C77C7DF37432993C43C1BFD2E405CA4B945728AF51DEA0BC45798742E7492F143308C5DE8F278EC11E9EC449FCC44B3AE18F3994F75F7512DF43EA1BFC88EF3E2FD95423D546F8430EF9FD013B995D00');
CREATE TABLE inputs (
    job_id TEXT PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    document TEXT NOT NULL
);
INSERT INTO "inputs" VALUES('14f64d34bf0f7e85','{"task":"sparsify","network":"ee254c3dcaa618b07c39f3644183c58b7a80433667e25010ec38c9057a1bd2f3","groups":{"+447700900001":"Harbour","Bakker":"Harbour","Dunmore":"Harbour","Ekberg":"Quarry","Farrow":"Quarry","Galvez":"Quarry","\u0416\u0443\u043a\u043e\u0432":"Harbour"},"settings":{"method":"exact","time_limit":60.0,"unknown":"free","resolution":1.25,"candidates":[{"source":"Bakker","target":"Hollis","score":0.9}],"max_weight":null,"stepwise":false,"step":null,"alternatives":2,"seed":3,"plausible":true,"strict":false,"unweighted":false,"prune":true,"order":"dynamic","drop_between":true},"marks":[{"source":"Bakker","target":"Ekberg","kind":"ruled-out","weight":null},{"source":"Hollis","target":"Dunmore","kind":"confirmed","weight":null},{"source":"Hollis","target":"Dunmore","kind":"keep","weight":null}],"groups_from":null,"groups_left_out":0}');
CREATE TABLE jobs (
    id TEXT PRIMARY KEY,
    case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE,
    kind TEXT NOT NULL,
    number INTEGER NOT NULL,
    method TEXT NOT NULL,
    time_limit REAL NOT NULL,
    created TEXT NOT NULL,
    started TEXT,
    state TEXT NOT NULL,
    message TEXT NOT NULL DEFAULT '',
    server TEXT,
    worker TEXT,
    output_key TEXT,
    status TEXT,
    sentence TEXT,
    history TEXT NOT NULL DEFAULT '[]'
, network_key TEXT, basis TEXT NOT NULL DEFAULT '');
INSERT INTO "jobs" VALUES('2e1788fc10b9a24e','a270b18558eab4a5','add',1,'exact',60.0,'2026-12-20T06:45:59.747759+00:00',NULL,'finished','',NULL,NULL,'46e1d583958d2498','optimal','1 more link would make your groups the best fit for this network at resolution 1.25. No smaller allowed set exists, wherever the people whose group is unknown are placed.','[]','ee254c3dcaa618b07c39f3644183c58b7a80433667e25010ec38c9057a1bd2f3','');
INSERT INTO "jobs" VALUES('46bb78fa9517ffcd','a270b18558eab4a5','communities',0,'exact',0.0,'2026-12-20T06:49:55.336933+00:00',NULL,'finished','',NULL,NULL,'3ec694e6448dcad1',NULL,NULL,'[]',NULL,'{"network":"ee254c3dcaa618b07c39f3644183c58b7a80433667e25010ec38c9057a1bd2f3","resolution":1.25,"changes":[["Hollis","Dunmore","confirmed",null],null,null]}');
INSERT INTO "jobs" VALUES('69f779bcb585bc99','a270b18558eab4a5','assess',0,'',60.0,'2026-12-20T06:49:55.394859+00:00',NULL,'finished','',NULL,NULL,'902ab0998d8d706a',NULL,'70% of the links among known people lie inside a group, where chance would give 51%: no clear support for your groups (p = 0.057).','[]','ee254c3dcaa618b07c39f3644183c58b7a80433667e25010ec38c9057a1bd2f3','0588d606300a340505b1049e06dc8813c357c231e57227dc1a7e107ab5e6e1ee');
INSERT INTO "jobs" VALUES('14f64d34bf0f7e85','a270b18558eab4a5','sparsify',2,'exact',60.0,'2026-12-20T06:49:56.127828+00:00',NULL,'queued','','17011@7fac85c614aee2d5',NULL,NULL,NULL,NULL,'[]','ee254c3dcaa618b07c39f3644183c58b7a80433667e25010ec38c9057a1bd2f3','');
CREATE TABLE members (
    case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE,
    user TEXT NOT NULL CHECK (user != ''),
    role TEXT NOT NULL CHECK (role IN ('reader', 'editor')),
    PRIMARY KEY (case_id, user)
);
INSERT INTO "members" VALUES('a270b18558eab4a5','rita@example.org','reader');
CREATE TABLE networks (
    case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE,
    key TEXT NOT NULL,
    document TEXT NOT NULL,
    PRIMARY KEY (case_id, key)
);
INSERT INTO "networks" VALUES('a270b18558eab4a5','ee254c3dcaa618b07c39f3644183c58b7a80433667e25010ec38c9057a1bd2f3','{"nodes":["+447700900001","Bakker","Dunmore","Ekberg","Farrow","Galvez","Hollis","\u0416\u0443\u043a\u043e\u0432"],"links":[{"source":"+447700900001","target":"Bakker","weight":1},{"source":"+447700900001","target":"\u0416\u0443\u043a\u043e\u0432","weight":1},{"source":"Bakker","target":"\u0416\u0443\u043a\u043e\u0432","weight":1},{"source":"Dunmore","target":"Ekberg","weight":1},{"source":"Dunmore","target":"Farrow","weight":1},{"source":"Dunmore","target":"Galvez","weight":1},{"source":"Dunmore","target":"\u0416\u0443\u043a\u043e\u0432","weight":1},{"source":"Ekberg","target":"Farrow","weight":1},{"source":"Ekberg","target":"Galvez","weight":1},{"source":"Ekberg","target":"Hollis","weight":1},{"source":"Farrow","target":"Galvez","weight":1},{"source":"Farrow","target":"Hollis","weight":1},{"source":"Galvez","target":"Hollis","weight":1}],"labels":{},"attributes":{},"notes":["first.csv and second.csv: The table was read as a list of links: people in \u201cCaller\u201d and \u201cReceiver\u201d, no weights, header in row 1.","first.csv and second.csv: The people were taken from \u201cCaller\u201d and \u201cReceiver\u201d because their headings name the two ends of a link.","Dates were read from \u201cDate\u201d."],"trimmed":false,"shaping":{"files":2,"unread_files":0,"records":17,"counted":13,"duplicates":1,"region":"GB","merges":[["Holly","Hollis"]],"merge_count":1,"since":"2025-03-01","until":null,"where":[["Type","Voice"]],"filtered_columns":1,"set_aside":["Taxi"],"set_aside_count":1,"min_contacts":2,"few_contacts":0,"repeats_counted":true,"weights_ignored":false}}');
INSERT INTO "networks" VALUES('2521451e758bcbce','0846154a17f7c15a0c6609b3e42a7f1bf80f64749979efdb5f8ce37747f91b2a','{"nodes":["007","7"],"links":[{"source":"007","target":"7","weight":1.5}],"labels":{},"attributes":{},"notes":[],"trimmed":false,"shaping":null}');
CREATE TABLE outputs (
    job_id TEXT PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    document TEXT NOT NULL
);
INSERT INTO "outputs" VALUES('2e1788fc10b9a24e','{"format":"linkgap-result","format_version":2,"version":"1.0.0","task":"add","status":"optimal","sentence":"1 more link would make your groups the best fit for this network at resolution 1.25. No smaller allowed set exists, wherever the people whose group is unknown are placed.","caution":"These links are hypotheses to check, not evidence about any person.","size":1,"lower_bound":1,"restricted":true,"every_placement":true,"out_of_proportion":false,"resolution":1.25,"links":[{"source":"+447700900001","target":"Dunmore","weight":1,"shared_contacts":["\u0416\u0443\u043a\u043e\u0432"],"score":0.3333333333333333,"reason":"Helps to place \u201cDunmore\u201d in group \u201cHarbour\u201d, not in group \u201cQuarry\u201d. The two share 1 contact.","recurs":1}],"alternatives":[{"verified":true,"links":[{"source":"Bakker","target":"Dunmore","weight":1,"shared_contacts":["\u0416\u0443\u043a\u043e\u0432"],"score":0.3333333333333333,"reason":"Helps to place \u201cDunmore\u201d in group \u201cHarbour\u201d, not in group \u201cQuarry\u201d. The two share 1 contact.","recurs":1}]}],"by_person":[{"name":"Dunmore","answers":2,"fewest":1,"most":1,"text":"\u201cDunmore\u201d gets 1 more link into group \u201cHarbour\u201d in all 2 answers found; which ones matters little."},{"name":"+447700900001","answers":1,"fewest":0,"most":1,"text":"\u201c+447700900001\u201d gets 1 more link into group \u201cHarbour\u201d in 1 of the 2 answers found, and none in the rest."},{"name":"Bakker","answers":1,"fewest":0,"most":1,"text":"\u201cBakker\u201d gets 1 more link into group \u201cHarbour\u201d in 1 of the 2 answers found, and none in the rest."}],"by_group":[{"name":"Harbour","answers":2,"fewest":1,"most":1,"text":"Group \u201cHarbour\u201d gets 1 more link among its members in all 2 answers found; which ones matters little."}],"groups":{"+447700900001":"Harbour","Bakker":"Harbour","Dunmore":"Harbour","Ekberg":"Quarry","Farrow":"Quarry","Galvez":"Quarry","Hollis":"Quarry","\u0416\u0443\u043a\u043e\u0432":"Harbour"},"placed":["Hollis"],"near":{"Hollis":"Quarry"},"misplaced":["Dunmore"],"before":{"target":0.07653061224489796,"best":0.14732142857142858,"upper_bound":0.14732142857142858,"communities":{"+447700900001":"Harbour","Bakker":"Harbour","Dunmore":"Quarry","Ekberg":"Quarry","Farrow":"Quarry","Galvez":"Quarry","Hollis":"Quarry","\u0416\u0443\u043a\u043e\u0432":"Harbour"}},"after":{"target":0.10555555555555556,"best":0.10555555555555556,"upper_bound":0.10555555555555556,"communities":{"+447700900001":"Harbour","Bakker":"Harbour","Dunmore":"Harbour","Ekberg":"Quarry","Farrow":"Quarry","Galvez":"Quarry","Hollis":"Quarry","\u0416\u0443\u043a\u043e\u0432":"Harbour"}},"stages":[{"changed":0,"target":0.07653061224489796,"rival":0.14732142857142858},{"changed":1,"target":0.10555555555555556,"rival":0.10555555555555556}],"history":[{"seconds":0.08385873499992158,"size":1,"lower_bound":0,"verified":false,"activity":"Placing the people whose group is unknown"},{"seconds":0.1585506239998722,"size":1,"lower_bound":0,"verified":true,"activity":"Placing the people whose group is unknown"},{"seconds":0.20002487600004315,"size":1,"lower_bound":1,"verified":true,"activity":"Placing the people whose group is unknown"}],"explanation":"","fixes":[],"reassignments":[{"kind":"reassign","text":"Moving \u201cDunmore\u201d to group \u201cQuarry\u201d would save about 1 link","people":["Dunmore"],"groups":["Quarry"],"value":1}],"statistics":{"misplaced_at_start":1,"modularity_gap_left":0.0},"notes":["first.csv and second.csv: The table was read as a list of links: people in \u201cCaller\u201d and \u201cReceiver\u201d, no weights, header in row 1.","first.csv and second.csv: The people were taken from \u201cCaller\u201d and \u201cReceiver\u201d because their headings name the two ends of a link.","Dates were read from \u201cDate\u201d.","The group of 1 person is unknown. Each could be near a group or apart from all of them. This placement has 1 of them near a group, which does not make them members.","The lower bound and the status hold only for the allowed pairs."],"seconds":0.6108181270001296,"settings":{"method":"exact","time_limit":60.0,"unknown":"free","resolution":1.25,"candidates":"any","max_weight":1,"stepwise":false,"step":1,"alternatives":2,"seed":3,"plausible":true,"strict":false,"unweighted":false,"prune":true,"order":"dynamic","drop_between":true},"sentence_parts":[["Helps to place ",{"people":["Dunmore"],"more":0}," ","in ","group ",{"group":"Harbour"},", not ","in ","group ",{"group":"Quarry"},"."," The two share 1 contact."],["Moving ",{"people":["Dunmore"],"more":0}," to ","group ",{"group":"Quarry"}," would save about 1 link"]],"fingerprint":"d322f0f9d1e86e65ab69442f6cbd5f7b181fd240c1cfde2492490ba96f607a04","problem":{"task":"add","network":"ee254c3dcaa618b07c39f3644183c58b7a80433667e25010ec38c9057a1bd2f3","groups":{"+447700900001":"Harbour","Bakker":"Harbour","Dunmore":"Harbour","Ekberg":"Quarry","Farrow":"Quarry","Galvez":"Quarry","\u0416\u0443\u043a\u043e\u0432":"Harbour"},"settings":{"method":"exact","time_limit":60.0,"unknown":"free","resolution":1.25,"candidates":null,"max_weight":null,"stepwise":false,"step":null,"alternatives":2,"seed":3,"plausible":true,"strict":false,"unweighted":false,"prune":true,"order":"dynamic","drop_between":true},"marks":[{"source":"Bakker","target":"Ekberg","kind":"ruled-out","weight":null},{"source":"Hollis","target":"Dunmore","kind":"confirmed","weight":null},{"source":"Hollis","target":"Dunmore","kind":"keep","weight":null}],"groups_from":null,"groups_left_out":0}}');
INSERT INTO "outputs" VALUES('46bb78fa9517ffcd','{"method":"exact","groups":{"+447700900001":"2","Bakker":"2","Dunmore":"1","Ekberg":"1","Farrow":"1","Galvez":"1","Hollis":"1","\u0416\u0443\u043a\u043e\u0432":"2"},"modularity":0.14732142857142858,"upper_bound":0.14732142857142858,"proven":true,"seconds":0.04391842699988047,"notes":[],"resolution":1.25}');
INSERT INTO "outputs" VALUES('69f779bcb585bc99','{"sentence":"70% of the links among known people lie inside a group, where chance would give 51%: no clear support for your groups (p = 0.057).","support":"none","inside_share":0.7,"expected_share":0.5050000000000001,"p_value":0.057,"shuffles":9999,"resolution":1.25,"fitted_resolution":0.93,"by_group":[{"group":"Harbour","size":4,"status":"optimal","links_needed":1,"weight_needed":null,"out_of_proportion":false,"shares_with":[],"near":0,"holds_together":false,"proven":true},{"group":"Quarry","size":3,"status":"optimal","links_needed":0,"weight_needed":null,"out_of_proportion":false,"shares_with":[],"near":1,"holds_together":true,"proven":true}],"by_person":[{"person":"+447700900001","group":"Harbour","inside":2,"outside":0,"to_unknown":0},{"person":"Bakker","group":"Harbour","inside":2,"outside":0,"to_unknown":0},{"person":"Dunmore","group":"Harbour","inside":1,"outside":4,"to_unknown":1},{"person":"\u0416\u0443\u043a\u043e\u0432","group":"Harbour","inside":3,"outside":0,"to_unknown":0},{"person":"Ekberg","group":"Quarry","inside":2,"outside":2,"to_unknown":1},{"person":"Farrow","group":"Quarry","inside":2,"outside":2,"to_unknown":1},{"person":"Galvez","group":"Quarry","inside":2,"outside":2,"to_unknown":1}],"likely_links":[{"source":"+447700900001","target":"Dunmore","score":1.25,"group":"Harbour","shared_contacts":["\u0416\u0443\u043a\u043e\u0432"]},{"source":"Bakker","target":"Dunmore","score":1.25,"group":"Harbour","shared_contacts":["\u0416\u0443\u043a\u043e\u0432"]},{"source":"Ekberg","target":"\u0416\u0443\u043a\u043e\u0432","score":0.166666667,"group":null,"shared_contacts":["Dunmore"]},{"source":"Farrow","target":"\u0416\u0443\u043a\u043e\u0432","score":0.166666667,"group":null,"shared_contacts":["Dunmore"]},{"source":"Galvez","target":"\u0416\u0443\u043a\u043e\u0432","score":0.166666667,"group":null,"shared_contacts":["Dunmore"]},{"source":"Hollis","target":"\u0416\u0443\u043a\u043e\u0432","score":0.166666667,"group":null,"shared_contacts":["Dunmore"]}],"advice":[],"also_tried":[],"notes":["The network rests on 13 of 17 records in 2 files.","Events that are in several files count once (1 repeat).","Phone numbers were read as numbers of region GB, however they are spelt.","1 name was merged into another: \u201cHolly\u201d is \u201cHollis\u201d.","Only records from 2025-03-01 on were used.","Only records where \u201cType\u201d is \u201cVoice\u201d were used.","1 person was set aside by name: \u201cTaxi\u201d.","0 people were set aside for having fewer than 2 contacts and no group.","Each repeat of a pair adds 1 to its weight.","first.csv and second.csv: The table was read as a list of links: people in \u201cCaller\u201d and \u201cReceiver\u201d, no weights, header in row 1.","first.csv and second.csv: The people were taken from \u201cCaller\u201d and \u201cReceiver\u201d because their headings name the two ends of a link.","Dates were read from \u201cDate\u201d.","3 marked links were taken into account.","Each group was tried at resolution 1.25."],"seconds":0.5139707370003634}');
CREATE TABLE shares (
    token TEXT PRIMARY KEY,
    job_id TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE,
    anonymous INTEGER NOT NULL,
    created TEXT NOT NULL
, public INTEGER NOT NULL DEFAULT 0, expires TEXT);
INSERT INTO "shares" VALUES('R91kMlCUMnELK5T5ec42mGGhBUcGt7at','2e1788fc10b9a24e',1,'2026-12-20T06:49:56.216989+00:00',1,'2027-01-03T06:49:56.216600+00:00');
CREATE INDEX jobs_by_case ON jobs (case_id);
CREATE INDEX jobs_by_state ON jobs (state);
CREATE INDEX files_by_case ON files (case_id);
CREATE INDEX shares_by_job ON shares (job_id);
CREATE INDEX events_by_case ON events (case_id, time);
CREATE INDEX details_by_case ON details (case_id);
CREATE TRIGGER events_are_not_changed BEFORE UPDATE ON events
BEGIN SELECT RAISE(ABORT, 'the activity log cannot be edited'); END;
CREATE TRIGGER events_are_not_deleted BEFORE DELETE ON events
BEGIN SELECT RAISE(ABORT, 'the activity log cannot be edited'); END;
CREATE TRIGGER events_are_not_replaced BEFORE INSERT ON events
WHEN EXISTS (SELECT 1 FROM events WHERE id = NEW.id)
BEGIN SELECT RAISE(ABORT, 'the activity log cannot be edited'); END;
CREATE TRIGGER details_are_not_changed BEFORE UPDATE ON details
BEGIN SELECT RAISE(ABORT, 'the activity log cannot be edited'); END;
CREATE TRIGGER details_go_only_with_their_case BEFORE DELETE ON details
WHEN EXISTS (SELECT 1 FROM cases WHERE id = OLD.case_id)
BEGIN SELECT RAISE(ABORT, 'the activity log cannot be edited'); END;
CREATE TRIGGER details_are_not_replaced BEFORE INSERT ON details
WHEN EXISTS (SELECT 1 FROM details WHERE event_id = NEW.event_id)
BEGIN SELECT RAISE(ABORT, 'the activity log cannot be edited'); END;
COMMIT;
