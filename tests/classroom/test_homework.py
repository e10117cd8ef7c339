"""From a roster to a gradebook, through the commands."""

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

from antiquiz.classroom.assignment import assignment
from antiquiz.cli.main import main

AWKWARD = ["=1+1", "<b>", "[/", "../x", "-1", "$(x) 'y\"", "湯川 秀樹", "<B>!"]


def assign(cli, names, *options):
    with Path("class.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([name] for name in ["Name", *names])
    made = cli("assign", "class.csv", "--code", "week3", "--out", "sheets", "--json", *options).json
    return {student["name"]: student["answers"] for student in made["students"]}


def hand_in(cli, name, answers, file, code="week3"):
    ran = cli(
        "quiz", code, f"--name={name}", "--out", file, "--plain", typed="\n".join(answers) + "\n"
    )
    assert ran.code == 0, ran.err
    return ran


def scores(cli, *arguments):
    return {
        student["name"]: student["score"]
        for student in cli("grade", *arguments, "--json").json["students"]
    }


def test_students_get_their_own_numbers_and_their_own_key_earns_full_marks(cli):
    key = assign(cli, ["Marie Curie", "Max Born", "Niels Bohr"])
    hand_in(cli, "marie  CURIE", key["Marie Curie"], "in/1.json")
    hand_in(cli, "Max Born", key["Marie Curie"], "in/deeper/2.json")
    result = cli("grade", "in", "--roster", "class.csv", "--json").json
    curie, copier = result["students"]
    assert (curie["name"], curie["score"], curie["out_of"], result["missing"]) == (
        "Marie Curie",
        8,
        8,
        ["Niels Bohr"],
    )
    assert copier["score"] <= 3


def test_every_homework_question_can_be_answered_from_the_key(cli):
    key = assign(cli, ["Max Born"], "--cover", "1-10", "--questions", 28)
    hand_in(cli, "Max Born", key["Max Born"], "born.json", "week3.L1-10.Q28")
    assert scores(cli, "born.json") == {"Max Born": 28}


def test_the_teacher_picks_lessons_and_length_and_the_code_carries_both(cli):
    assert len(assign(cli, ["Max Born"], "--cover", "7, 8", "--questions", 4)["Max Born"]) == 4
    assert "quiz week3.L7-8.Q4" in Path("sheets/sheet-max-born.html").read_text(encoding="utf-8")
    assert {step.key.split("/")[0] for step in assignment("WEEK3.l7-8.q4").steps} == {
        "skill-or-luck",
        "noise",
    }
    assert (
        "from 1 to 4"
        in cli(
            "assign", "class.csv", "--code", "x", "--out", "y", "--cover", 1, "--questions", 9
        ).err
    )


def test_awkward_names_stay_text_everywhere(cli, tmp_path):
    class Tags(HTMLParser):
        def handle_starttag(self, tag, attributes):
            assert (
                tag not in ("b", "script", "link", "img")
                and not {"src", "href"} & dict(attributes).keys()
            )

    key = assign(cli, AWKWARD)
    assert list(key) == AWKWARD and sorted(path.name for path in tmp_path.iterdir()) == [
        "class.csv",
        "sheets",
    ]
    sheets = [path.read_text(encoding="utf-8") for path in Path("sheets").glob("sheet-*.html")]
    Tags().feed("".join(sheets) + Path("sheets/answer-key.html").read_text(encoding="utf-8"))
    assert len(sheets) == len(AWKWARD) and all("<svg" in sheet for sheet in sheets)
    for number, sheet in enumerate(sheets):  # type the command as it is printed
        command = shlex.split(unescape(sheet.split("<code>")[1].split("</code>")[0]))
        name = command[-3].removeprefix("--name=")
        assert (
            cli(*command[1:-1], f"in/{number}.json", "--plain", typed="\n".join(key[name])).code
            == 0
        )
    table = cli("grade", "in", "--roster", "class.csv", "--csv", "marks.csv").out
    assert all(name in table for name in AWKWARD) and table.count("8/8") == len(AWKWARD)
    assert Path("marks.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    rows = list(csv.DictReader(Path("marks.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row["Name"].lstrip("'") for row in rows] == AWKWARD
    assert not any(row["Name"].startswith(tuple("=+-@")) for row in rows)


def test_nothing_is_overwritten_unasked(cli):
    assign(cli, ["Max Born"])
    Path("sheets/sheet-max-born.html").unlink()
    Path("sheets/answer-key.html").write_text("my notes")
    ran = cli("assign", "class.csv", "--code", "week3", "--out", "sheets")
    assert ran.code == 2 and "--overwrite" in ran.err
    assert [path.read_text() for path in Path("sheets").iterdir()] == ["my notes"]
    assign(cli, ["Max Born"], "--overwrite")
    assert "Worked solution" in Path("sheets/answer-key.html").read_text(encoding="utf-8")
    hand_in(cli, "Max Born", ["1"], "born.json")
    for taken in ("born.json", "class.csv"):
        assert (
            "another --out"
            in cli("quiz", "week3", "--name", "Niels Bohr", "--out", taken, "--plain").err
        )
    assert (
        "would be lost"
        in cli("grade", "born.json", "--roster", "class.csv", "--csv", "class.csv").err
    )


def test_a_gradebook_replaces_only_a_gradebook_and_a_finished_hand_in_beats_a_later_stub(cli):
    hand_in(cli, "Max Born", assign(cli, ["Max Born"])["Max Born"], "in/z.json")
    hand_in(cli, "Max Born", ["1"], "in/a.json")
    assert "would be lost" in cli("grade", "in", "--csv", "class.csv").err
    assert [cli("grade", "in", "--csv", "marks.csv").code for _ in range(2)] == [0, 0]
    assert (
        '"Max Born",8,8' in (book := Path("marks.csv").read_text(encoding="utf-8"))
        and "more than once" in book
    )


def test_a_quiz_resumes_and_keeps_answers_as_typed(cli):
    answers = assign(cli, ["Max Born"])["Max Born"]
    answers[0] = f" ({answers[0]}) * 2/2"
    assert "3 of 8 answers" in hand_in(cli, "Max Born", answers[:3], "born.json").out
    assert "Question 3" not in hand_in(cli, "max born", answers[3:], "born.json").out
    entries = json.loads(Path("born.json").read_text())["questions"]
    assert [entry["answer"] for entry in entries] == answers and all(
        entry["parameters"] for entry in entries
    )
    assert scores(cli, "born.json") == {"Max Born": 8}


def saved_answers(file):
    return [entry["answer"] for entry in json.loads(Path(file).read_text())["questions"]]


def test_a_piped_quiz_takes_one_line_a_question_and_says_what_marking_will_do(cli):
    answers = [posed.question.model for posed in assignment("week3").questions("Marie Curie")]
    answers[2] = "back"
    answers[3] = "cos 60/2"
    answers[5] = f"{answers[5]}/2(2)"
    ran = hand_in(cli, "Marie Curie", answers, "curie.json")
    assert saved_answers("curie.json") == answers
    assert ran.err.count("has two readings") == 2
    assert "Read as (0.64328/2)*2 = 0.64328" in ran.out
    assert "for 3 and 4 cannot be read, and will earn nothing" in ran.out
    [student] = cli("grade", "curie.json", "--json").json["students"]
    assert student["score"] == 6
    assert student["remark"] == "Q4 has two readings; Q6 has two readings"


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
    Path("forged.json").write_text(
        json.dumps(json.loads(Path("curie.json").read_text()) | {"name": "Max Born", "score": 8})
    )
    assert scores(cli, "forged.json") == scores(cli, "honest.json") != {"Max Born": 8}
    assert "numbers in the file differ" in cli("grade", "forged.json").out


def test_bad_files_are_named_and_the_rest_are_marked(cli):
    key = assign(cli, ["Marie Curie", "Max Born"])
    for number, name in enumerate(key):
        hand_in(cli, name, key[name], f"in/{number}.json")
    hand_in(cli, "Niels Bohr", ["1"], "in/other-week.json", "week4")
    shutil.copy("in/0.json", "in/again.json")
    Path("in/torn.json").write_text(Path("in/0.json").read_text()[:200])
    Path("in/hollow.json").write_text(
        '{"format": "antiquiz hand-in", "version": 1, "questions": 3}'
    )
    Path("in/photo.png").write_bytes(b"\x89PNG\0\0\0\xff")
    ran = cli("grade", "in", "absent.json", "--json")
    assert [student["score"] for student in ran.json["students"]] == [8, 8]
    assert all(
        name in ran.err for name in ("other-week", "again", "torn", "hollow", "photo", "absent")
    )
    assert cli("grade", "in/torn.json").code == 2


@pytest.mark.parametrize("name", ["Marie Curie", "Max Born"])
def test_the_most_missed_questions_name_the_misconception(cli, name):
    questions = [posed.question for posed in assignment("week3").questions(name)]
    answers = [
        questions[0].answer.write(questions[0].wrong[0].value),
        *(question.model for question in questions[1:]),
    ]
    hand_in(cli, name, answers, "one.json")
    report = cli("grade", "one.json").out
    assert (
        "7/8" in report
        and "missed by 1 of 1" in report
        and questions[0].wrong[0].misconception in report
    )
