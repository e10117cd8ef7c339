"""From a roster to a gradebook, through the commands."""

import codecs
import csv
import io
import json
import shlex
import shutil
import sys
from html import unescape
from html.parser import HTMLParser
from pathlib import Path

import pytest

from antiquiz.cli.main import main
from antiquiz.homework.assignment import assignment

AWKWARD = ["=1+1", "<b>", "[/", "../x", "-1", "$(x) 'y\"", "湯川 秀樹", "<B>!"]


def assign(cli, names, *options):
    """Write sheets for these students, and return each one's right answers."""
    with Path("class.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([name] for name in ["Name", *names])
    made = cli("assign", "class.csv", "--code", "week3", "--out", "sheets", "--json", *options).json
    return {student["name"]: student["answers"] for student in made["students"]}


def hand_in(cli, name, answers, file, code="week3"):
    typed = "\n".join(answers) + "\n"
    ran = cli("quiz", code, f"--name={name}", "--out", file, "--plain", typed=typed)
    assert ran.code == 0, ran.err
    return ran


def scores(cli, *arguments):
    students = cli("grade", *arguments, "--json").json["students"]
    return {student["name"]: student["score"] for student in students}


def text_of(file):
    return Path(file).read_text(encoding="utf-8")


def saved_entries(file):
    return json.loads(text_of(file))["questions"]


def saved_answers(file):
    return [entry["answer"] for entry in saved_entries(file)]


class NoInjectedTags(HTMLParser):
    """Fails on a tag that only a name could have brought, and on any link to another file."""

    def handle_starttag(self, tag, attributes):
        assert tag not in ("b", "link", "img")
        assert "src" not in dict(attributes)
        assert "href" not in dict(attributes)


def test_students_get_their_own_numbers_and_their_own_key_earns_full_marks(cli):
    key = assign(cli, ["Marie Curie", "Max Born", "Niels Bohr"])
    hand_in(cli, "marie  CURIE", key["Marie Curie"], "in/1.json")
    hand_in(cli, "Max Born", key["Marie Curie"], "in/deeper/2.json")
    result = cli("grade", "in", "--roster", "class.csv", "--json").json
    curie, copier = result["students"]
    assert curie["name"] == "Marie Curie"
    assert curie["score"] == 8
    assert curie["out_of"] == 8
    assert result["missing"] == ["Niels Bohr"]
    assert copier["score"] <= 3


def test_every_homework_question_can_be_answered_from_the_key(cli):
    key = assign(cli, ["Max Born"], "--cover", "1-10", "--questions", 28)
    hand_in(cli, "Max Born", key["Max Born"], "born.json", "week3.L1-10.Q28")
    assert scores(cli, "born.json") == {"Max Born": 28}


def test_the_teacher_picks_lessons_and_length_and_the_code_carries_both(cli):
    key = assign(cli, ["Max Born"], "--cover", "7, 8", "--questions", 4)
    assert len(key["Max Born"]) == 4
    assert "quiz week3.L7-8.Q4" in text_of("sheets/sheet-max-born.html")
    lessons = {step.key.split("/")[0] for step in assignment("WEEK3.l7-8.q4").steps}
    assert lessons == {"skill-or-luck", "noise"}
    ran = cli("assign", "class.csv", "--code", "x", "--out", "y", "--cover", 1, "--questions", 9)
    assert "from 1 to 4" in ran.err


def test_awkward_names_stay_text_everywhere(cli, tmp_path):
    key = assign(cli, AWKWARD)
    assert list(key) == AWKWARD
    assert sorted(path.name for path in tmp_path.iterdir()) == ["class.csv", "sheets"]

    sheets = [text_of(path) for path in Path("sheets").glob("sheet-*.html")]
    NoInjectedTags().feed("".join(sheets) + text_of("sheets/answer-key.html"))
    assert len(sheets) == len(AWKWARD)
    assert {sheet.count("<script") for sheet in sheets} == {2}  # its data and its program
    assert all("<svg" in sheet for sheet in sheets)

    for number, sheet in enumerate(sheets):  # type the command as it is printed
        printed = sheet.split("<code>")[1].split("</code>")[0]
        command = shlex.split(unescape(printed))
        name = command[command.index("--check") - 1].removeprefix("--name=")
        ran = cli(*command[1:-1], f"in/{number}.json", "--plain", typed="\n".join(key[name]))
        assert ran.code == 0

    table = cli("grade", "in", "--roster", "class.csv", "--csv", "marks.csv").out
    assert all(name in table for name in AWKWARD)
    assert table.count("8/8") == len(AWKWARD)
    assert Path("marks.csv").read_bytes().startswith(codecs.BOM_UTF8)
    lines = Path("marks.csv").read_text(encoding="utf-8-sig").splitlines()
    cells = [row["Name"] for row in csv.DictReader(lines)]
    assert [cell.lstrip("'") for cell in cells] == AWKWARD
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


def test_nothing_is_overwritten_unasked(cli):
    assign(cli, ["Max Born"])
    for path in Path("sheets").iterdir():
        path.unlink()
    Path("sheets/answer-key.html").write_text("my notes")
    ran = cli("assign", "class.csv", "--code", "week3", "--out", "sheets")
    assert ran.code == 2
    assert "--overwrite" in ran.err
    assert [text_of(path) for path in Path("sheets").iterdir()] == ["my notes"]
    assign(cli, ["Max Born"], "--overwrite")
    assert "Worked solution" in text_of("sheets/answer-key.html")

    hand_in(cli, "Max Born", ["1"], "born.json")
    for taken in ("born.json", "class.csv"):
        ran = cli("quiz", "week3", "--name", "Niels Bohr", "--out", taken, "--plain")
        assert "another --out" in ran.err
    ran = cli("grade", "born.json", "--roster", "class.csv", "--csv", "class.csv")
    assert "would be lost" in ran.err


def test_a_gradebook_replaces_only_a_gradebook_and_a_finished_hand_in_beats_a_later_stub(cli):
    key = assign(cli, ["Max Born"])
    hand_in(cli, "Max Born", key["Max Born"], "in/z.json")
    hand_in(cli, "Max Born", ["1"], "in/a.json")
    assert "would be lost" in cli("grade", "in", "--csv", "class.csv").err
    for _ in range(2):
        assert cli("grade", "in", "--csv", "marks.csv").code == 0
    gradebook = text_of("marks.csv")
    assert '"Max Born",8,8' in gradebook
    assert "more than once" in gradebook


def test_a_quiz_resumes_and_keeps_answers_as_typed(cli):
    answers = assign(cli, ["Max Born"])["Max Born"]
    answers[0] = f" ({answers[0]}) * 2/2"
    assert "3 of 8 answers" in hand_in(cli, "Max Born", answers[:3], "born.json").out
    assert "Question 3" not in hand_in(cli, "max born", answers[3:], "born.json").out
    assert saved_answers("born.json") == answers
    assert all(entry["parameters"] for entry in saved_entries("born.json"))
    assert scores(cli, "born.json") == {"Max Born": 8}


def test_a_piped_quiz_takes_one_line_a_question_and_says_what_marking_will_do(cli):
    answers = [posed.question.model for posed in assignment("week3").questions("Marie Curie")]
    answers[2] = "back"
    answers[3] = "cos 60/2"
    answers[5] = f"{answers[5]}/2(2)"
    ran = hand_in(cli, "Marie Curie", answers, "curie.json")
    assert saved_answers("curie.json") == answers
    assert ran.err.count("has two readings") == 2
    assert "Read as (0.64328/2)*2 = 0.64328" in ran.out
    assert "for 3 cannot be read, and will earn nothing" in ran.out
    [student] = cli("grade", "curie.json", "--json").json["students"]
    assert student["score"] == 6
    assert student["remark"] == (
        "Q4 has two readings, and is taken as 0.25 = 25%; "
        "Q6 has two readings, and is taken as 0.64328 = 64.328%"
    )


def test_at_a_terminal_an_answer_is_asked_about_and_can_be_changed(monkeypatch, capsys):
    class Keyboard(io.StringIO):
        def isatty(self):
            return True

    lines = ["back", "89.316", "5⁵", "back", "296", "-b", *[""] * 6, "9", "3", "2/9", "", "unread"]
    monkeypatch.setattr(sys, "stdin", Keyboard("\n".join(lines)))
    assert main(["quiz", "week3", "--name", "Marie Curie", "--out", "c.json", "--plain"]) == 0
    shown = capsys.readouterr()
    assert "Type 89316 for 89316, or 89.3160 for 89.316." in shown.err
    assert "Read as 5^5 = 3125" in shown.out
    assert saved_answers("c.json") == ["296", "-b", "2/9", *[""] * 5]
    assert sys.stdin.read() == "unread"


def test_no_score_or_parameter_in_a_hand_in_is_trusted(cli):
    key = assign(cli, ["Marie Curie", "Max Born"])
    hand_in(cli, "Marie Curie", key["Marie Curie"], "curie.json")
    hand_in(cli, "Max Born", key["Marie Curie"], "honest.json")
    forged = json.loads(text_of("curie.json")) | {"name": "Max Born", "score": 8}
    Path("forged.json").write_text(json.dumps(forged))
    honest_scores = scores(cli, "honest.json")
    assert honest_scores != {"Max Born": 8}
    assert scores(cli, "forged.json") == honest_scores
    assert "numbers in the file differ" in cli("grade", "forged.json").out


def test_bad_files_are_named_and_the_rest_are_marked(cli):
    key = assign(cli, ["Marie Curie", "Max Born"])
    for number, name in enumerate(key):
        hand_in(cli, name, key[name], f"in/{number}.json")
    hand_in(cli, "Niels Bohr", ["1"], "in/other-week.json", "week4")
    shutil.copy("in/0.json", "in/again.json")
    Path("in/torn.json").write_text(Path("in/0.json").read_text()[:200])
    hollow = {"format": "antiquiz hand-in", "version": 1, "questions": 3}
    Path("in/hollow.json").write_text(json.dumps(hollow))
    Path("in/photo.png").write_bytes(b"\x89PNG\0\0\0\xff")
    ran = cli("grade", "in", "absent.json", "--json")
    assert [student["score"] for student in ran.json["students"]] == [8, 8]
    for stem in ("other-week", "again", "torn", "hollow", "absent"):
        assert f"{stem}.json:" in ran.err
    assert "photo.png:" in ran.err
    assert cli("grade", "in/torn.json").code == 2


@pytest.mark.parametrize("name", ["Marie Curie", "Max Born"])
def test_the_most_missed_questions_name_the_misconception(cli, name):
    questions = [posed.question for posed in assignment("week3").questions(name)]
    mistake = questions[0].wrong[0]
    answers = [question.model for question in questions]
    answers[0] = questions[0].answer.write(mistake.value)
    hand_in(cli, name, answers, "one.json")
    report = cli("grade", "one.json").out
    assert "7/8" in report
    assert "missed by 1 of 1" in report
    assert mistake.misconception in report


def test_the_second_set_goes_from_sheet_to_marks(cli):
    key = assign(cli, ["Marie Curie"], "--cover", "11-16", "--questions", "12")
    code = "week3@2.L11-16.Q12"
    assert f"antiquiz quiz {code} " in unescape(text_of("sheets/sheet-marie-curie.html"))
    hand_in(cli, "Marie Curie", key["Marie Curie"], "in/1.json", code)
    assert scores(cli, "in") == {"Marie Curie": 12}


@pytest.mark.parametrize("cover, count, title", [("0", 4, "0, The opening"), ("17-18", 5, "17, ")])
def test_the_third_set_goes_from_sheet_to_feedback(cli, cover, count, title):
    key = assign(cli, ["Marie Curie"], "--cover", cover)
    hand_in(cli, "Marie Curie", key["Marie Curie"], "in/1.json", f"week3@3.L{cover}")
    assert scores(cli, "in", "--feedback", "back") == {"Marie Curie": count}
    assert f"lesson {title}" in text_of("back/feedback-marie-curie.html")
    assert "In the game a qubit" not in text_of("sheets/sheet-marie-curie.html")


def test_a_code_names_its_set_of_questions(cli):
    assert assignment("week3@1").code == "week3"
    assert assignment("Week 3 @ 2").code == "week3@2"
    first = {step.key for step in assignment("all.L1-10.Q28").steps}
    assert "the-proof/from-arrow-to-eigenvalue" in first  # it is no longer in its lesson
    assert {step.key for step in assignment("all@2.L1-10.Q28").steps} - first
    for code, words in [
        ("week3@4", "from 1 to 3"),
        ("week3@1.L11", "lesson 11. Use @2"),
        ("week3@2.L16-17", "lesson 17. Use @3"),
        ("week3@2.L0-2", "lesson 0. Use @3"),
    ]:
        assert words in cli("quiz", code, "--name", "A", "--out", "a.json", "--plain").err
