"""Question banks, read back from the file and marked as each platform's source marks them."""

import re
import shutil
import zipfile
from decimal import Decimal
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

import pytest

from antiquiz.course.answers import PERIODS, Pick
from antiquiz.homework.assignment import assignment
from antiquiz.homework.bank_variants import pools_of
from tests.helpers import SAMPLES

EVERY_KIND = SAMPLES / "homework-of-every-kind"


def words(html):
    return unescape(re.sub("<[^>]*>", "", html or "")).replace("−", "-")


def moodle_questions(path):
    questions = ElementTree.parse(path).getroot()
    return [question for question in questions if question.get("type") != "category"]


def on_moodle(question, typed):
    """The mark and the feedback of the first answer that fits."""
    for answer in question.findall("answer"):
        text = answer.findtext("text")
        if question.get("type") == "multichoice":
            fits = words(text) == typed
        else:
            within = answer.findtext("tolerance")
            fits = text == "*" or abs(Decimal(typed) - Decimal(text)) <= Decimal(within)
        if fits:
            return answer.get("fraction") == "100", words(answer.findtext("feedback/text"))
    pytest.fail(f"no answer fits {typed}")


def canvas_quiz(path):
    with zipfile.ZipFile(path) as archive:
        manifest = ElementTree.fromstring(archive.read("imsmanifest.xml"))
        listed = [file.get("href") for file in manifest.findall(".//{*}file")]
        assert sorted(archive.namelist()) == sorted(["imsmanifest.xml", *listed])
        for name in listed:
            ElementTree.fromstring(archive.read(name))
        quiz = archive.read(listed[0])
    assert set(re.findall('img src="([^"]+)"', quiz.decode())) == set(listed[2:])
    assert b"&lt;svg" not in quiz
    return ElementTree.fromstring(quiz)


def on_canvas(item, typed):
    """Every listed number is right, whatever score stands beside it."""
    for label in item.findall(".//{*}render_choice/{*}response_label"):
        if words(label.findtext(".//{*}mattext")) == typed:
            return label.get("ident") in [right.text for right in item.findall(".//{*}varequal")]
    for listed in item.findall(".//{*}or"):
        exact = Decimal(listed.findtext("{*}varequal"))
        if abs(Decimal(typed) - exact) <= Decimal(listed.findtext(".//{*}varlte")) - exact:
            return True
    return False


def ways_to_type(answer, value, decimals):
    if isinstance(answer, Pick):
        return [value]
    values = [value]
    if answer.kind in PERIODS:
        values += [value % PERIODS[answer.kind], value % PERIODS[answer.kind] - 360]
    return [f"{each:.{decimals}f}" for each in values]


@pytest.mark.parametrize("code", ["all.L1-10.Q28", "all@2.L1-16.Q68", "all@3.L0-18.Q73"])
def test_right_answers_pass_and_listed_wrong_ones_fail(cli, code):
    for name in ("bank.xml", "bank.zip"):
        assert cli("bank", name, "--code", code, "--variants", 2).err == ""
    task = assignment(code)
    pools = pools_of(task, 2, pytest.fail)
    assert len(pools) == task.count
    asked = [variant.question for variants in pools.values() for variant in variants]
    items = canvas_quiz("bank.zip").findall(".//{*}item")
    for question, entry, item in zip(asked, moodle_questions("bank.xml"), items, strict=True):
        name = entry.findtext("name/text")
        assert "You may type" not in entry.findtext("questiontext/text")
        promise = re.search(r"(One|\d) decimals? \w+ enough", entry.findtext("questiontext/text"))
        enough = int(promise[1].replace("One", "1")) if promise else 0
        for value in question.right:
            for typed in ways_to_type(question.answer, value, enough):
                assert on_moodle(entry, typed)[0], (name, typed)
                assert on_canvas(item, typed), (name, typed)
        general_feedback = words(item.findtext("{*}itemfeedback//{*}mattext"))
        for wrong in question.wrong:
            for typed in ways_to_type(question.answer, wrong.value, enough + 3):
                if question.answer.form == "a whole number":
                    typed = str(round(float(typed)))
                right, reply = on_moodle(entry, typed)
                assert not right, (name, typed)
                assert not on_canvas(item, typed), (name, typed)
                assert reply, (name, typed)
                assert reply in general_feedback, (name, typed)
        assert words(entry.findtext("generalfeedback/text")) in general_feedback


def test_each_question_is_a_pool_of_different_variants(cli):
    for name in ("bank.xml", "bank.zip"):
        assert "01 The Born rule: 5 variants" in cli("bank", name, "--variants", 5).out
    paths = [text.text for text in ElementTree.parse("bank.xml").findall(".//category/text")]
    assert len(paths) == 8
    assert paths[0] == "$course$/top/homework@3/01 The Born rule"
    texts = [question.findtext("questiontext/text") for question in moodle_questions("bank.xml")]
    assert len(set(texts)) == 40
    assert "<svg" in texts[0]
    assert "as a decimal" in texts[0]
    assert "In the game a qubit" in texts[0]
    groups = canvas_quiz("bank.zip").findall(".//{*}section/{*}section")
    assert [len(group.findall("{*}item")) for group in groups] == [5] * 8
    assert {group.findtext(".//{*}selection_number") for group in groups} == {"1"}


def test_a_teachers_text_stays_text_and_a_table_is_left_out(cli):
    for name in ("bank.xml", "bank.zip"):
        ran = cli("bank", name, "--lessons", EVERY_KIND)
        assert '"A table" is left out' in ran.err
        assert "01 A chance </script><b>: 2 variants" in ran.out
    assert "A chance &lt;//script&gt;" in Path("bank.xml").read_text(encoding="utf-8")
    questions = moodle_questions("bank.xml")
    html = [text.text or "" for each in questions for text in each.findall(".//*/text")[1:]]
    html += [text.text for text in canvas_quiz("bank.zip").findall(".//{*}mattext")]
    assert not re.search("<b>|</script>|<!--", "".join(html))
    assert "&lt;b&gt;How likely" in "".join(html)
    assert [on_moodle(questions[-1], state)[0] for state in ("+b", "-b", "-a")] == [1, 1, 0]


@pytest.mark.parametrize("setting", ["accept: `answer > 5`", "wrong: `1.001` | Near | Too near."])
def test_what_a_platform_cannot_mark_is_named(cli, setting):
    Path("mine").mkdir()
    lesson = f"# Mine\n\n## Hard\n\nHow much?\n\n- number: `1`\n- solution: One.\n- {setting}\n"
    Path("mine/1.md").write_text(lesson, encoding="utf-8")
    ran = cli("bank", "bank.xml", "--lessons", "mine")
    assert '"Hard" is left out' in ran.err
    assert "none of these questions" in ran.err
    assert not Path("bank.xml").exists()


@pytest.mark.parametrize("name", ["bank.xml", "bank.zip"])
def test_only_a_whole_bank_of_ours_is_replaced(cli, name):
    path = Path(shutil.copy(SAMPLES / "banks" / name, name))
    ours = path.read_bytes()
    assert cli("bank", name, "--questions", 1, "--variants", 1).code == 0
    assert path.read_bytes() != ours
    empty_zip = b"PK\x05\x06" + bytes(18)
    for other in (b"<quiz></quiz>", empty_zip, ours[: len(ours) // 2]):
        path.write_bytes(other)
        assert "would be lost" in cli("bank", name).err
        assert path.read_bytes() == other


def test_bad_input_is_refused(cli):
    assert ".xml for Moodle" in cli("bank", "bank.csv").err
    assert "from 1 to 100" in cli("bank", "bank.xml", "--variants", 0).err
    Path("new.xml").write_bytes(b'<?xml version="1.0"?>\n<!-- antiquiz bank 2 -->\n<quiz/>')
    assert "newer antiquiz" in cli("bank", "new.xml").err
