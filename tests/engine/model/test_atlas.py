import airportsdata

from engine.model.atlas import built_in_airports


def test_the_table_is_read_as_its_own_package_reads_it():
    rows, atlas = airportsdata.load(), built_in_airports()
    by_code = {row["iata"]: row for row in rows.values() if row["iata"]} | rows
    assert list(atlas) == list(by_code)
    for code, row in by_code.items():
        icao, iata, name, _, *others = atlas[code]
        fields = ("icao", "iata", "name", "subd", "country", "lat", "lon", "tz", "city")
        assert [icao, iata, name, *others] == [row[field] for field in fields]
