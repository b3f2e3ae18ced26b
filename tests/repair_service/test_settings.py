import pytest

from engine import InputError
from repair_service.settings import load_settings


@pytest.fixture
def config(tmp_path, monkeypatch):
    monkeypatch.setenv("SKYMEND_CONFIG", str(tmp_path / "skymend.env"))
    return tmp_path / "skymend.env"


def test_an_option_beats_the_environment_and_that_beats_the_file(config, monkeypatch):
    config.write_bytes(b"\xef\xbb\xbfSKYMEND_PORT=1\r\nSKYMEND_MAX_SOCKETS=1\r\nSKYMEND_HOST=a\r\n")
    monkeypatch.setenv("SKYMEND_MAX_SOCKETS", "2")
    monkeypatch.setenv("SKYMEND_HOST", "b")

    settings = load_settings(port=None, host="c")

    assert (settings.port, settings.max_sockets, settings.host) == (1, 2, "c")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("SKYMEND_PORT=eighty", "SKYMEND_PORT: Input should be a valid integer"),
        ("SKYMEND_PROT=80", "SKYMEND_PROT: no such setting. Did you mean SKYMEND_PORT"),
        (None, "skymend.env: cannot be read"),
    ],
)
def test_a_bad_setting_is_refused_by_name(config, line, message):
    if line:
        config.write_text(line)

    with pytest.raises(InputError, match=message):
        load_settings()
