from closecall.answers import records

from helpers import SHORT, near_misses


def test_the_json_has_the_keys_of_its_record(cli):
    near_misses(3).to_csv("drive.csv", index=False)
    cli("analyze", "drive.csv", "--store", "s.db", *SHORT)
    for command, record in {
        "recordings s.db": records.Recordings,
        "events s.db": records.Events,
        "evt s.db": records.StoreEstimate,
        "mtbf s.db": records.StoreMtbf,
        "mtbf mtbf_highway": records.Mtbf,
    }.items():
        found = cli(*command.split(), "--json").json
        assert set(found) | {"methods"} == set(record.__annotations__) | {"methods"}, command
        assert set(found.get("driving", ())) in (set(), set(records.Basis.__annotations__))
