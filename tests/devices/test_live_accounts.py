"""Keys, saved accounts, instances and quota: IBM's real client against the stand-in."""

import json
import os
from datetime import UTC, datetime, timedelta
from importlib.util import find_spec
from ipaddress import ip_address
from pathlib import Path

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from antiquiz.devices.ibm.account import Account, load_client
from antiquiz.devices.ibm.errors import SAVE_ACCOUNT
from tests.devices.live import RUN, SMALL_RUN, assert_fails, no_back_off  # noqa: F401 (a fixture)
from tests.stand_in import KEY, crn


@pytest.fixture
def account_file(ibm, monkeypatch):
    monkeypatch.delenv("QISKIT_IBM_TOKEN")
    path = Path(os.environ["HOME"], ".qiskit", "qiskit-ibm.json")
    path.parent.mkdir(exist_ok=True)
    yield path
    path.unlink(missing_ok=True)


def saved(ibm, **changes):
    url = ibm.environment["QISKIT_IBM_URL"]
    return {"channel": "ibm_quantum_platform", "token": KEY, "url": url} | changes


def save_as_advised(ibm):
    """The call that our messages give, with the stand-in's address."""
    advice = 'save_account(token="YOUR_KEY", set_as_default=True, overwrite=True)'
    assert SAVE_ACCOUNT.endswith(advice)
    load_client().QiskitRuntimeService.save_account(
        token=KEY, set_as_default=True, overwrite=True, url=ibm.environment["QISKIT_IBM_URL"]
    )


def test_no_account_says_how_to_get_one_and_offers_the_model(account_file, cli):
    ran = cli(*RUN)
    assert_fails(ran, "Get a free one")
    assert "--backend manila" in ran.err


def test_a_saved_account_works(ibm, account_file, cli):
    account_file.write_text(json.dumps({"default-ibm-quantum-platform": saved(ibm)}))
    assert cli(*RUN).json["backend"] == "ibm_quiet"


def test_an_old_default_beside_a_valid_account_gets_a_remedy_that_works(ibm, account_file, cli):
    old = saved(ibm, channel="ibm_quantum", is_default_account=True)
    accounts = {"default-ibm-quantum": old, "default-ibm-quantum-platform": saved(ibm)}
    account_file.write_text(json.dumps(accounts))
    ran = cli(*RUN)
    assert_fails(ran, "closed ibm_quantum channel")
    assert SAVE_ACCOUNT in ran.err
    save_as_advised(ibm)
    assert Account.sign_in(None).crn == crn("free-one")


@pytest.mark.parametrize("stale", [{"instance": crn("gone")}, {"region": "eu-de"}])
def test_a_stale_setting_in_the_saved_account_names_the_file(ibm, account_file, cli, stale):
    account_file.write_text(json.dumps({"default-ibm-quantum-platform": saved(ibm, **stale)}))
    ran = cli(*RUN)
    assert_fails(ran, "saved in ~/.qiskit/qiskit-ibm.json")
    assert SAVE_ACCOUNT in ran.err
    save_as_advised(ibm)
    assert Account.sign_in(None).crn == crn("free-one")


def test_a_stale_instance_in_the_environment_names_the_variable(ibm, cli, monkeypatch):
    monkeypatch.setenv("QISKIT_IBM_INSTANCE", "gone")
    assert_fails(cli(*RUN), "in QISKIT_IBM_INSTANCE")


def test_a_damaged_account_file(account_file, cli):
    account_file.write_text('{"default": {"token": "' + KEY)
    assert_fails(cli(*RUN), "is damaged")


PASSWORD = "the-password"


@pytest.mark.parametrize(
    "changes, words",
    [
        ({"proxies": {"username_ntlm": "me", "password_ntlm": PASSWORD}}, "the NTLM proxy"),
        ({"proxies": {"password_ntlm": PASSWORD}}, "the NTLM proxy"),
        ({"proxies": {"urls": f"http://me:{PASSWORD}@127.0.0.1"}}, "cannot read `proxies`"),
        ({"token": [KEY]}, "Invalid `token` value"),
    ],
)
def test_an_account_file_that_parses_is_not_called_damaged(ibm, account_file, cli, changes, words):
    account_file.write_text(json.dumps({"default-ibm-quantum-platform": saved(ibm, **changes)}))
    ran = cli(*RUN)
    assert_fails(ran, words)
    for word in ("damaged", "delete", PASSWORD):
        assert word not in ran.err.lower()


@pytest.mark.skipif(find_spec("socks") is not None, reason="PySocks is installed")
def test_a_socks_proxy_names_the_missing_package(ibm, account_file, cli):
    proxy = ibm.environment["IAM_URL"].replace("http", "socks5")
    account = saved(ibm, proxies={"urls": {"http": proxy}})
    account_file.write_text(json.dumps({"default-ibm-quantum-platform": account}))
    assert_fails(cli(*RUN), "needs the package PySocks")


def write_certificate(path):
    """One for this machine, signed by itself, and its key."""
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name.from_rfc4514_string("CN=The school's network")
    now = datetime.now(UTC)
    day = timedelta(days=1)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
    address = x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))])
    certificate = builder.add_extension(address, critical=False).sign(key, hashes.SHA256())
    secret = key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    path.write_bytes(certificate.public_bytes(Encoding.PEM) + secret)


def test_a_network_that_inspects_traffic_gets_a_remedy_that_works(ibm, cli, monkeypatch, tmp_path):
    certificate = tmp_path / "network.pem"
    write_certificate(certificate)
    ibm.use_certificate(certificate)
    for name, value in ibm.environment.items():
        monkeypatch.setenv(name, value)
    monkeypatch.delenv("REQUESTS_CA_BUNDLE", raising=False)
    assert_fails(cli(*SMALL_RUN), "set REQUESTS_CA_BUNDLE")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", "misspelt.pem")
    assert_fails(cli(*SMALL_RUN), "set REQUESTS_CA_BUNDLE")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(certificate))
    assert cli(*SMALL_RUN).json["backend"] == "ibm_quiet"


@pytest.mark.parametrize(
    "key, words", [(f'"{KEY}"', "quotes"), ("not-the-key", "rejected your API key")]
)
def test_a_bad_key(ibm, cli, monkeypatch, key, words):
    monkeypatch.setenv("QISKIT_IBM_TOKEN", key)
    ran = cli(*RUN)
    assert_fails(ran, words)
    assert key not in ran.err


@pytest.mark.parametrize("status, words", [(429, "too many requests"), (503, "server failed")])
def test_a_busy_sign_in_is_not_blamed_on_the_key(ibm, cli, status, words):
    ibm.faults = {"identity": status}
    assert_fails(cli(*RUN), words)


@pytest.mark.parametrize("status", [403, 503])
def test_an_unknown_price_is_called_neither_paid_nor_free(ibm, cli, status):
    ibm.faults = {"catalog": status}
    ran = cli(*RUN)
    assert_fails(ran, "did not say whether your instance free-one is free")
    assert "--instance free-one" in ran.err
    offer = cli("run", "--hardware", "--instance", "free-one").err
    assert "Plan: unknown (may be PAID)" in offer


def test_a_closed_instance_is_passed_over_for_another_free_one(ibm):
    ibm.instances = {"closed": "free", "costly": "paid", "free-one": "free"}
    ibm.closed_instances = {"closed"}
    assert Account.sign_in(None).crn == crn("free-one")


def test_a_closed_instance_is_named_as_the_cause(ibm, cli):
    ibm.closed_instances = {"free-one"}
    assert_fails(cli(*RUN), "denied access to the instance")


def test_an_instance_that_will_not_list_its_devices_is_named_as_the_cause(ibm, cli):
    ibm.faults = {"GET .*/backends$": 403}
    ran = cli(*RUN)
    assert_fails(ran, "no device for your instance")
    assert "that your key may use it" in ran.err


@pytest.mark.parametrize("quota_in", [{"units"}, {"units", "seconds"}], ids=["units", "both"])
def test_a_quota_in_resource_units_is_kept_to(ibm, cli, quota_in):
    ibm.quota_in = quota_in
    ibm.units_used = 9.99
    assert_fails(cli(*SMALL_RUN), "your quota has 0.01 resource units")
    assert not ibm.jobs


@pytest.mark.parametrize(
    "quota_in, words", [({"units"}, "10.00 resource units (about 600 s)"), (set(), "no limit")]
)
def test_the_offer_gives_the_quota_as_ibm_states_it(ibm, cli, quota_in, words):
    ibm.quota_in = quota_in
    assert f"Quota left: {words}" in cli("run", "--hardware").err
