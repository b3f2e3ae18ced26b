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
        ("SKYMEND_SPREAD=wide", "SKYMEND_SPREAD: .*write JSON"),
        ('SKYMEND_SPREAD={"flight_pct": -1}', "SKYMEND_SPREAD__FLIGHT_PCT: .*greater than"),
        (None, "skymend.env: cannot be read"),
    ],
)
def test_a_bad_setting_is_refused_by_name(config, line, message):
    if line:
        config.write_text(line)

    with pytest.raises(InputError, match=message):
        load_settings()


SECRET = "whsec_" + "QUJD" * 8
PAGER = (
    f"SKYMEND_WEBHOOKS__PAGER__SECRET={SECRET}\nSKYMEND_WEBHOOKS__PAGER__URL=http://u:pw@localhost/"
)


def test_webhooks_are_off_until_named_and_show_no_address_or_secret(config, monkeypatch):
    config.write_text("")
    assert load_settings().webhooks == {}
    config.write_text(PAGER)
    monkeypatch.setenv("SKYMEND_WEBHOOKS__PAGER__TYPES", "alarm.raised, alarm.cleared")

    settings = load_settings()

    assert settings.webhooks["pager"].types == ("alarm.raised", "alarm.cleared")
    assert not any(word in repr(settings) for word in ("pw@", SECRET))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("__PAGER__URL=ftp://u:hush@localhost", "__PAGER__URL: .*write an address"),
        ("__PAGER__SECRET=whsec_hush", "__PAGER__SECRET: .*24 to 64"),
        ("__PAGER__TYPES=alarm", "__PAGER__TYPES: .*alarm.raised"),
        ("__OTHER__URL=http://localhost/hush", "__OTHER__SECRET: Field required"),
        ("=http://localhost/hush", ": give each webhook's settings by name"),
    ],
)
def test_a_bad_webhook_is_refused_by_name_and_never_quoted(config, line, message):
    config.write_text(f"{PAGER}\nSKYMEND_WEBHOOKS{line}")

    with pytest.raises(InputError, match=f"SKYMEND_WEBHOOKS{message}") as refusal:
        load_settings()
    assert "hush" not in str(refusal.value)


def test_the_weather_feed_has_no_default_address_and_keeps_to_its_limit(monkeypatch):
    assert load_settings().weather_url is None
    monkeypatch.setenv("SKYMEND_WEATHER_URL", "http://127.0.0.1:1")
    assert load_settings().weather_url.get_secret_value() == "http://127.0.0.1:1/api/data"
    monkeypatch.setenv("SKYMEND_WEATHER_POLL_S", "59")
    with pytest.raises(InputError, match="SKYMEND_WEATHER_POLL_S"):
        load_settings()
