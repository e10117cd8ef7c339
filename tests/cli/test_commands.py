import csv
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from antiquiz.cli.arguments import COMMANDS
from antiquiz.course.lesson import load_course
from tests.helpers import GAMES


def test_solve_as_json_is_enough_to_check_the_result(cli):
    result = cli("solve", "--theta", "pi/3", "--json").json
    assert result["anticipative_k"] == pytest.approx((4 + 13**0.5) / 12) == result["upper_bound"]
    assert (
        result["standard_0"] < result["standard_k"] < result["hint_first"]
        and result["anticipative_0"] < 0.5
    )
    assert list(result["born"]["anticipative"]["+a"].values()) == pytest.approx(
        [0.105836, 0.019164, 0.123170, 0.001830], abs=5e-7
    )
    for kind in ("standard", "anticipative"):
        assert np.allclose(
            np.sum(list(result["effects"][kind].values()), axis=0) @ [1, 1j], np.eye(2)
        )
    assert result["nu"]["standard"]["+a"]["+a"] == ["+b"]


def test_solve_as_tables(cli):
    assert all(
        words in cli("solve").out
        for words in ("59.6856%", "58.3333%", "Born table", "ν: the best guess")
    )
    assert "Several measurements are best" in cli("solve", GAMES / "three-bases-tie.toml").out


def test_ten_million_rounds_and_a_seed_repeats_them(cli):
    result = cli("run", "--rounds", "1e7", "--seed", 4, "--json").json
    assert (
        result["backend"] == "simulator"
        and result == cli("run", "--rounds", "1e7", "--seed", 4, "--json").json
    )
    for score in (result["standard"], result["anticipative"]):
        assert score["rounds"] == 10**7 and score["wins"] / 10**7 == pytest.approx(
            score["ideal"], abs=6e-4
        )


@pytest.mark.parametrize("game", ["several-answers", "qutrit-mixed", "bb84-basis"])
def test_any_game_runs_at_its_exact_rate(cli, game):
    result = cli("run", GAMES / f"{game}.toml", "--rounds", 10**6, "--seed", 1, "--json").json
    for score in (result["standard"], result["anticipative"]):
        assert score["wins"] / 10**6 == pytest.approx(score["ideal"], abs=2e-3)


def test_the_experiment_names_its_source_in_every_file(cli):
    ran = cli(
        "experiment",
        "--backend",
        "ibmq_manila",
        "--seed",
        1,
        "--csv",
        "t.csv",
        "--svg",
        "f.svg",
        "--json",
    )
    result, source = ran.json, "manila (simulated model, qubit 0)"
    assert "retired" in ran.err and "of 400" in ran.err
    assert (result["backend"], result["circuits"], result["shots"]) == ("manila", 400, 20_000)
    assert list(result["points"][0]) == [
        "theta_deg",
        "k",
        "measurement",
        "measured",
        "stderr",
        "ideal",
    ]
    rows = list(csv.DictReader(Path("t.csv").read_text().splitlines()))
    assert [float(row["measured"]) for row in rows] == [
        point["measured"] for point in result["points"]
    ]
    figure = ElementTree.parse("f.svg").getroot()
    assert source in rows[0]["source"] and source in "".join(figure.itertext())
    assert len(figure.findall("{*}circle")) == 150 + 2


def test_on_the_later_calibration_the_hard_claim_fails(cli):
    report = cli("experiment", "--backend", "fake_manila", "--angles", 5, "--seed", 1).out
    assert (
        re.findall(r"(holds|fails) +[-+]\d", report) == ["holds", "holds", "fails"]
        and "k = 2: wins" in report
    )


def test_the_experiment_has_three_claims_with_the_documented_keys(cli):
    claims = cli("experiment", "--angles", 1, "--json").json["claims"]
    assert [list(claim) for claim in claims] == [
        ["statement", "margin", "stderr", "sigmas", "verdict"]
    ] * 3


def test_a_run_that_is_too_small_says_so_before_its_shots(cli):
    warnings = cli("experiment", "--backend", "manila", "--seed", 1).err
    assert warnings.index("too small") < warnings.index("circuit 1 of")
    assert "about 30% of runs. 26,000 shots" in warnings


def test_a_run_that_is_large_enough_has_no_warning(cli):
    assert "too small" not in cli("experiment", "--backend", "manila", "--shots", 26_000).err


def test_a_job_that_is_too_small_says_so_before_the_offer(cli, ibm):
    warnings = cli("experiment", "--hardware", "--angles", 5, "--shots", 1000).err
    assert warnings.index("about 92% of runs") < warnings.index("Nothing was sent")


@pytest.mark.parametrize(
    "typed, shown",
    [
        ("theta pi/8", "θ = 22.5°"),
        ("own pi/7 1rad", "Read as 25.7143° and 57.2958°."),
        ("noise 2.57%", "Readout error 2.57%"),
        ("backend manila", "ν wins 58.33% without noise."),
    ],
)
def test_a_plain_command_shows_what_it_read(cli, typed, shown):
    assert shown in cli("play", "--plain", typed=f"{typed}\n").out


def test_a_plain_round_has_the_same_order_and_takes_bad_lines_calmly(cli):
    ran = cli(
        "play",
        "--plain",
        "--seed",
        3,
        typed="nonsense\ntheta 200\n\n[/\n-a\n+B\nreview\nlab\nfast\nquit\n",
    )
    assert (
        re.findall(r"^\d ([A-Z]\w+)", ran.out, re.M)[2:]
        == ["Measure", "Outcome", "Hint", *["Guess"] * 3, "Result"] + ["Measure"] * 4
    )
    assert (
        "Lucky, but ν would have said +a" in ran.out
        and "✗+b" in ran.out
        and "Luck alone rarely" in ran.out
    )
    assert ran.code == 0 and all(
        words in ran.err for words in ("not a command", "at most 90°", "is ruled out")
    )


def test_plain_curves_name_each_measurement_in_words(cli):
    advantage = cli("play", "--plain", typed="own 20\nlab\n").out.partition("Advantage, points")[2]
    assert "anticipative +1.35" in advantage and "own +1.18" in advantage


def test_the_whole_course_in_plain_mode(cli, monkeypatch):
    from antiquiz.cli.plain import course, game
    from antiquiz.course.learner import Learner

    def learner(prompt):
        if prompt.startswith("4 Guess"):
            return re.search(r"\(([^,)]+)", prompt)[1]
        question = visits[-1].posed.question
        return "" if not prompt.startswith("Answer") else question.model if question else "1"

    visits, visit = [], Learner.visit
    monkeypatch.setattr(
        Learner, "visit", lambda *arguments: visits.append(visit(*arguments)) or visits[-1]
    )
    for module in (course, game):
        monkeypatch.setattr(module, "ask", learner)
    ran = cli("learn", "--plain")
    assert "that is the whole course" in ran.out and "Not yet" not in ran.out and not ran.err
    assert re.findall(r"(\d+) of \1", cli("learn", "--list").out) == [
        str(len(one.steps)) for one in load_course()
    ]
    assert cli("learn", "--reset").out.count(" 0 of") == 10


@pytest.mark.parametrize(
    "command, words",
    [
        ("solve --theta 0", "more than 0° and at most 90°"),
        ("solve --theta wide", "is not an angle"),
        ("solve -k 4", "from 0 to 3"),
        ("solve trine -k 3", "from 0 to 2"),
        ("solve trine --theta 60", "paper's game"),
        ("solve nothing.toml", "neither a file nor a shipped game"),
        ("run --rounds 10000001", "from 1 to 10,000,000"),
        ("run --seed -1", "from 0 to"),
        ("run --backend ibm_torino", "--hardware --device"),
        ("run --backend fake_manilla", 'Did you mean "fake_manila"'),
        ("run --backend manila --qubit 5", "from 0 to 4"),
        ("run --backend manila --hardware", "Keep one"),
        ("run --device ibm_torino", "Add --hardware"),
        ("run --deck nothing.json", "cannot be read"),
        ("experiment --angles 0", "from 1 to 180"),
        ("experiment --csv same --svg same", "would be lost"),
        ("learn 11 --plain", "from 1 to 10"),
        ("check nowhere", "is not a folder"),
        ("--theme pink", "dark or light"),
        ("play", "Add --plain"),
    ],
)
def test_bad_input_exits_2_and_names_the_cause(cli, command, words):
    ran = cli(*command.split())
    assert (ran.code, ran.out) == (2, "") and words in ran.err, ran.err


def test_a_disk_failure_exits_1_before_the_work(cli):
    Path("file").touch()
    ran = cli("experiment", "--csv", "file/table.csv")
    assert ran.code == 1 and "Cannot write" in ran.err and "circuit" not in ran.err


def test_a_bare_157_is_degrees_with_a_note(cli):
    ran = cli("solve", "--theta", "1.57")
    assert "θ = 1.57°" in ran.out and "looks like radians" in ran.err


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_with_examples(cli, command):
    ran = cli(*[command] * bool(command), "--help")
    assert ran.code == 0 and f"examples:\n  antiquiz {command or ''}".rstrip() in ran.out
