import pytest

from engine import InputError
from repair_service.decoding import decode_events, decode_json
from repair_service.files import MAX_FILE_BYTES, read_bytes

TEXT = '{"note": "Côté – 5 €"}\n'


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_json_reads_the_same_in_every_common_encoding(encoding):
    assert decode_json(TEXT.encode(encoding)) == {"note": "Côté – 5 €"}


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_events_keep_their_line_numbers_whatever_ends_a_line(end):
    text = end.join(['{"id": "a"}', "", '{"id":', ' "b"}', '{"id": "c"}'])
    assert [place for place, _ in decode_events(text.encode())] == ["line 1", "line 3", "line 5"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n", "is empty"),
        (b'{"a": 1,\n}', "not JSON: remove the comma before }"),
        (b"{'a': 1}", "line 1, column 2: not JSON: write straight double quotes"),
        (b'{"a": 1\n// note\n}', "line 2, column 1: not JSON: JSON has no comments"),
        (b'{"a": [1', "ends before its brackets are closed"),
        (b'{"id": "R1", "a": 1, "a": 2}', 'the field "a" is given twice in "R1"'),
        (b"{}\n{}", "line 2: more follows"),
        (b"[" * 100_000, "nests too deep"),
        (b"PK\x03\x04\x00\x00\x81", "is not text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_broken_json_is_refused_with_its_cause(data, message):
    with pytest.raises(InputError, match=message):
        decode_json(data)


def test_a_file_may_reach_the_size_limit_but_not_pass_it(tmp_path):
    path = tmp_path / "big"
    path.write_bytes(b" " * MAX_FILE_BYTES)
    assert len(read_bytes(path)) == MAX_FILE_BYTES
    path.write_bytes(b" " * (MAX_FILE_BYTES + 1))
    with pytest.raises(InputError, match="limit of 10 MB"):
        read_bytes(path)
