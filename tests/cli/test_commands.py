"""Each command, run in this process: its results, its files, and how it refuses bad input."""

import csv
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from antiquiz.cli.arguments import COMMANDS
from antiquiz.course.learner import Learner
from antiquiz.course.lesson import load_course
from antiquiz.plain import course as plain_course
from antiquiz.plain import game as plain_game
from tests.helpers import GAMES

# A line of a round, like "2 Outcome: +a", and the name of its step.
STEP_OF_A_ROUND = re.compile(r"^\d ([A-Z]\w+)", re.MULTILINE)
# The verdict in a row of the claims' table, where a signed number follows it.
VERDICT = re.compile(r"(holds|fails) +[-+]\d")
# "7 of 7", and its number.
ALL_STEPS_DONE = re.compile(r"(\d+) of \1")
# The first answer in "4 Guess (+a, +b, -b):".


def test_solve_as_json_is_enough_to_check_the_result(cli):
    result = cli("solve", "--theta", "pi/3", "--json").json
    optimum = (4 + 13**0.5) / 12
    assert result["anticipative_k"] == pytest.approx(optimum)
    assert result["upper_bound"] == pytest.approx(optimum)
    assert result["standard_0"] < result["standard_k"]
    assert result["standard_k"] < result["hint_first"]
    assert result["anticipative_0"] < 0.5
    born_row = list(result["born"]["anticipative"]["+a"].values())
    assert born_row == pytest.approx([0.105836, 0.019164, 0.123170, 0.001830], abs=5e-7)
    for kind in ("standard", "anticipative"):
        effects = np.array(list(result["effects"][kind].values())) @ [1, 1j]
        assert np.allclose(effects.sum(axis=0), np.eye(2))
    assert result["nu"]["standard"]["+a"]["+a"] == ["+b"]


def test_solve_as_tables(cli):
    report = cli("solve").out
    for words in ("59.6856%", "58.3333%", "Born table", "ν: the best guess"):
        assert words in report
    assert "Several measurements are best" in cli("solve", GAMES / "three-bases-tie.toml").out


def test_ten_million_rounds_and_a_seed_repeats_them(cli):
    command = ("run", "--rounds", "1e7", "--seed", 4, "--json")
    result = cli(*command).json
    assert result["backend"] == "simulator"
    assert result == cli(*command).json
    for score in (result["standard"], result["anticipative"]):
        assert score["rounds"] == 10**7
        assert score["wins"] / 10**7 == pytest.approx(score["ideal"], abs=6e-4)


@pytest.mark.parametrize("game", ["several-answers", "qutrit-mixed", "bb84-basis"])
def test_any_game_runs_at_its_exact_rate(cli, game):
    result = cli("run", GAMES / f"{game}.toml", "--rounds", 10**6, "--seed", 1, "--json").json
    for score in (result["standard"], result["anticipative"]):
        assert score["wins"] / 10**6 == pytest.approx(score["ideal"], abs=2e-3)


def test_the_experiment_names_its_source_in_every_file(cli):
    outputs = ("--csv", "table.csv", "--svg", "figure.svg", "--json")
    ran = cli("experiment", "--backend", "ibmq_manila", "--seed", 1, *outputs)
    source = "manila (simulated model, qubit 0)"
    assert "retired" in ran.err
    assert "of 400" in ran.err

    result = ran.json
    points = result["points"]
    assert result["backend"] == "manila"
    assert result["circuits"] == 400
    assert result["shots"] == 20_000
    assert list(points[0]) == ["theta_deg", "k", "measurement", "measured", "stderr", "ideal"]

    lines = Path("table.csv").read_text(encoding="utf-8").splitlines()
    rows = list(csv.DictReader(lines))
    assert [float(row["measured"]) for row in rows] == [point["measured"] for point in points]
    assert source in rows[0]["source"]

    figure = ElementTree.parse("figure.svg").getroot()
    assert source in "".join(figure.itertext())
    assert len(figure.findall("{*}circle")) == 150 + 2  # the points, and two for the legend


def test_on_the_later_calibration_the_hard_claim_fails(cli):
    report = cli("experiment", "--backend", "fake_manila", "--angles", 5, "--seed", 1).out
    assert VERDICT.findall(report) == ["holds", "holds", "fails"]
    assert "k = 2: wins" in report


def test_the_experiment_has_three_claims_with_the_documented_keys(cli):
    claims = cli("experiment", "--angles", 1, "--json").json["claims"]
    assert len(claims) == 3
    for claim in claims:
        assert list(claim) == ["statement", "margin", "stderr", "sigmas", "verdict"]


def test_a_run_that_is_too_small_says_so_before_its_shots(cli):
    warnings = cli("experiment", "--backend", "manila", "--seed", 1).err
    assert warnings.index("too small") < warnings.index("circuit 1 of")
    assert "about 30% of runs. 26,000 shots" in warnings


def test_a_run_that_is_large_enough_has_no_warning(cli):
    ran = cli("experiment", "--backend", "manila", "--shots", 26_000)
    assert ran.code == 0
    assert "too small" not in ran.err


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
    before = "nonsense\ntheta 200\n"
    a_round = "\n[/\n-a\n+B\n"
    after = "review\nlab\nfast\nquit\n"
    ran = cli("play", "--plain", "--seed", 3, typed=before + a_round + after)
    assert ran.code == 0

    steps = STEP_OF_A_ROUND.findall(ran.out)
    assert steps[2:9] == ["Measure", "Outcome", "Hint", "Guess", "Guess", "Guess", "Result"]
    assert steps[9:] == ["Measure"] * 4
    for words in ("Lucky, but ν would have said +a", "✗+b", "Luck alone rarely"):
        assert words in ran.out
    for words in ("not a command", "at most 90°", "is ruled out"):
        assert words in ran.err


def test_plain_curves_name_each_measurement_in_words(cli):
    lab = cli("play", "--plain", typed="own 20\nlab\n").out
    advantage = lab.partition("Advantage, points")[2]
    assert "anticipative +1.35" in advantage
    assert "own +1.18" in advantage


def test_the_whole_course_in_plain_mode(cli, monkeypatch):
    visits = []
    sessions = []
    start_visit = Learner.visit
    start_session = Learner.session_for

    def start_and_keep_visit(learner, lesson):
        visits.append(start_visit(learner, lesson))
        return visits[-1]

    def start_and_keep_session(*arguments):
        sessions.append(start_session(*arguments))
        return sessions[-1]

    def perfect_student(prompt):
        if prompt.startswith("4 Guess"):
            played = sessions[-1].round
            return played.game.answers[played.best[0]]
        if not prompt.startswith("Answer"):
            return ""
        question = visits[-1].posed.question
        if question is None:  # a prediction, where any choice will do
            return "1"
        return question.model

    monkeypatch.setattr(Learner, "visit", start_and_keep_visit)
    monkeypatch.setattr(Learner, "session_for", start_and_keep_session)
    monkeypatch.setattr(plain_course, "ask", perfect_student)
    monkeypatch.setattr(plain_game, "ask", perfect_student)
    ran = cli("learn", "--plain")
    assert "You got 18 of 18 right" in ran.out
    assert "Final test done. Nothing waits in the review." in ran.out
    assert "Not yet" not in ran.out
    assert ran.err == ""

    lengths = [str(len(lesson.steps)) for lesson in load_course()]
    assert ALL_STEPS_DONE.findall(cli("learn", "--list").out) == [*lengths, "18"]  # the test too
    assert cli("learn", "--reset").out.count(" 0 of") == 19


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
        ("learn 19 --plain", "from 1 to 18"),
        ("check nowhere", "is not a folder"),
        ("--theme pink", "dark or light"),
        ("play", "Add --plain"),
    ],
)
def test_bad_input_exits_2_and_names_the_cause(cli, command, words):
    ran = cli(*command.split())
    assert ran.code == 2, ran.err
    assert ran.out == ""
    assert words in ran.err


def test_a_disk_failure_exits_1_before_the_work(cli):
    Path("file").touch()
    ran = cli("experiment", "--csv", "file/table.csv")
    assert ran.code == 1
    assert "Cannot write" in ran.err
    assert "circuit" not in ran.err


def test_a_bare_157_is_degrees_with_a_note(cli):
    ran = cli("solve", "--theta", "1.57")
    assert "θ = 1.57°" in ran.out
    assert "looks like radians" in ran.err


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_with_examples(cli, command):
    words = [command] if command else []
    ran = cli(*words, "--help")
    assert ran.code == 0
    assert " ".join(["examples:\n  antiquiz", *words]) in ran.out
