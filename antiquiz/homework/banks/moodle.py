"""Moodle XML: a category for each question, with its variants inside."""

from functools import partial
from xml.etree.ElementTree import Element

from ...render.html import prose
from ...render.svg import diagram
from .markup import document, node
from .variants import Pools, Variant

PICTURE_STYLE = "display: block; width: 18em; max-width: 100%; overflow: visible; background: #fff"


def moodle_xml(code: str, pools: Pools) -> bytes:
    quiz = node("quiz")
    for title, variants in pools.items():
        path = f"$course$/top/{code}/{title.replace('/', '//')}"  # one slash starts a subcategory
        quiz.append(node("question", node("category", node("text", path)), type="category"))
        for number, variant in enumerate(variants, 1):
            quiz.append(_question(f"{title} ({number})", variant))
    return document(quiz)


def _question(name: str, variant: Variant) -> Element:
    question = node(
        "question",
        node("name", node("text", name)),
        _html("questiontext", variant.html(partial(diagram, style=PICTURE_STYLE))),
        _html("generalfeedback", variant.solution),
        node("defaultgrade", "1"),
        type="multichoice" if variant.is_choice else "numerical",
    )
    question.extend(_choices(variant) if variant.is_choice else _numbers(variant))
    return question


def _choices(variant: Variant) -> list[Element]:
    parts = [node("single", "true"), node("shuffleanswers", "true")]
    for choice in variant.responses:
        reply = "" if choice.right else choice.reply or variant.otherwise
        parts.append(_answer(prose(choice.text), choice.right, reply))
    return parts


def _numbers(variant: Variant) -> list[Element]:
    answers = []
    for number in variant.responses:
        answer = _answer(number.text, number.right, number.reply)
        answer.append(node("tolerance", f"{number.within:f}"))
        answers.append(answer)
    return [*answers, _answer("*", False, variant.otherwise)]  # any other number


def _answer(text: str, right: bool, reply: str) -> Element:
    percent = "100" if right else "0"
    return node("answer", node("text", text), _html("feedback", reply), fraction=percent)


def _html(tag: str, html: str) -> Element:
    return node(tag, node("text", html), format="html")
