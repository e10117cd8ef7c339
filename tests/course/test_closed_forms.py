"""Each numeric question of the second homework set, against a closed form of its own."""

import math

import pytest

from antiquiz.course.question import pose
from antiquiz.homework.assignment import shipped_bank

STEPS = {step.key: step for steps in shipped_bank(2).by_lesson for step in steps}
DRAWS = 4
# Each draw of these runs the solver, so they get one.
SLOW = {
    "beyond/try-try-again",
    "beyond/does-it-pay",
    "what-is-quantum/the-hint-comes-too-late",
    "what-is-quantum/the-price-of-a-late-hint",
}


def cos(degrees):
    return math.cos(math.radians(degrees))


def sin(degrees):
    return math.sin(math.radians(degrees))


def born(angle):
    return (1 + cos(angle)) / 2


def r(theta):
    return math.sqrt(10 + 6 * cos(theta))


def lean(theta, worth=1 / 3):
    """The angle of a + worth × b."""
    return math.degrees(math.atan2((1 - worth) * sin(theta / 2), (1 + worth) * cos(theta / 2)))


def at(theta, name):
    """The angle of a state or an outcome, such as "-m"."""
    axes = {"a": theta / 2, "b": -theta / 2, "n": lean(theta), "m": -lean(theta)}
    return axes[name[1]] + (180 if name[0] == "-" else 0)


def near_or_far(theta, side):
    return theta if side == 1 else 180 - theta


def standard(theta, k=1):
    return (2 + k + born(theta)) / 6


def anticipative(theta, k=1):
    return (2 + 2 * k + r(theta)) / 12


def stood_up(theta):
    """What the anticipative measurement wins with no hint."""
    return (1 + (3 + cos(theta)) / r(theta)) / 4


def gain(theta):
    return anticipative(theta) - standard(theta)


def variance(p):
    return p * (1 - p)


def error_in_points(p, rounds):
    return 100 * math.sqrt(variance(p) / rounds)


def pick(case, *options):
    return options[int(case) - 1]


def silly(case):
    """The sum of a silly rule's worths in lesson 9, and its arrow's parts of a and b, in thirds."""
    return pick(case, (2, 1, 1), (3, 2, 1), (3, 1, 0), (3, 2, -1), (3, 1, 2))


def silly_pay_on_a(case):
    total, a, b = silly(case)
    return (total + a + b * cos(60)) / 24


def silly_top_pay(case, theta):
    total, a, b = silly(case)
    return (total + math.sqrt(a**2 + b**2 + 2 * a * b * cos(theta))) / 24


def one_effect(theta, w, angle):
    high, low = round((6 + r(theta)) / 24, 3), round((6 - r(theta)) / 24, 3)
    return w * (high * born(angle) + low * (1 - born(angle)))


# The standard and the anticipative score with the hint. The first two pairs are from a separate
# linear program over arrows 0.02° apart.
SCORES = {
    "divisor": (17 / 24, 61 / 84),
    "chromatic": (0.594169, 0.603542),
    "trine": (3 / 4, 1 / 2 + math.sqrt(3) / 6),
    "tetrahedron": (5 / 9, (2 + math.sqrt(2)) / 6),
    "six-states": (5 / 12, (5 + math.sqrt(13)) / 20),
}


def aim_again(theta, case):
    """The worths of +a and of +b are written out. A worth of -b counts as minus that."""
    of_a, of_b = pick(case, (1, -0.5), (0.45, 1), (0.4 + 0.45, 0.15 - 0.4))
    return lean(theta, of_b / of_a)


CLOSED_FORMS = {
    "one-qubit/the-born-rule": lambda angle: born(angle),
    "one-qubit/counting-on-it": lambda angle, total: total * (1 - born(angle)),
    "one-qubit/telling-two-apart": lambda angle: angle + 180,
    "one-qubit/your-turn": lambda axis: (1 + sin(axis)) / 2,
    "two-bits/first-the-coin": lambda theta, sent: born(theta) / 2,
    "two-bits/state-and-outcome-together": lambda theta, sent, side: (
        born(near_or_far(theta, side)) / 8
    ),
    "two-bits/the-born-table": lambda theta, side: (1 + born(theta)) / 4,
    "two-bits/the-ceiling": lambda n: 2 / n,
    "ruled-out/count-the-cases": lambda total, sent: total / 3,
    "ruled-out/how-sure-are-you": lambda seen, theta, case: pick(
        case, born(theta) / (1 + born(theta)), 1 / (1 + born(theta)), 1 / (2 - born(theta))
    ),
    "build-nu/the-second-choice": lambda total, seen: total / 3,
    "build-nu/what-ν-scores": lambda theta: standard(theta),
    "anticipate/what-one-outcome-earns": lambda theta, past: (
        (4 + 3 * cos(past) + cos(theta - past)) / 24
    ),
    "anticipate/where-is-n": lambda theta: lean(theta),
    "anticipate/the-longest-shadow": lambda theta: r(theta),
    "anticipate/the-other-end": lambda theta: anticipative(theta),
    "anticipate/an-unreliable-referee": lambda theta, p: lean(theta, p / 3),
    "the-cost/the-price-of-leaning": lambda theta, tilt: born(tilt) / 2,
    "the-cost/four-scenarios": lambda theta, p: (
        100 * (p * gain(theta) + (1 - p) * (stood_up(theta) - 1 / 2))
    ),
    "the-cost/what-one-outcome-earns": lambda theta, u: (
        (6 + 3 * cos(u - theta / 2) + cos(u + theta / 2)) / 24
    ),
    "the-cost/the-best-score-for-k-2": lambda theta: anticipative(theta, 2),
    "skill-or-luck/the-size-of-luck": lambda n: error_in_points(0.58, n),
    "skill-or-luck/luck-shrinks-slowly": lambda n, factor: n * factor**2,
    "skill-or-luck/the-luck-in-a-lead": lambda first, second: (
        1.959964
        * math.hypot(
            round(error_in_points(standard(90), first), 1),
            round(error_in_points(anticipative(90), second), 1),
        )
    ),
    "skill-or-luck/try-try-again": lambda n: 1 - 0.95**n,
    "skill-or-luck/how-many-rounds": lambda theta: (
        2.8**2 * 2 * variance(standard(theta) + gain(theta) / 2) / gain(theta) ** 2
    ),
    "noise/turn-the-axis-up": lambda axis: -axis,
    "noise/misread": lambda angle, error: (1 + (1 - error / 50) * cos(angle)) / 2,
    "noise/a-noisy-score": lambda theta, e: (4 + (1 - 2 * e) * r(theta)) / 12,
    "noise/a-worse-device": lambda theta, e: 100 * (1 - 2 * e) * gain(theta),
    "the-proof/a-state-and-its-opposite": lambda first, second, third: (first + second + third) / 2,
    "the-proof/outcomes-are-rules": lambda n: n**n,
    "the-proof/score-a-rule": lambda case, weight: weight * silly_pay_on_a(case),
    "the-proof/top-pay": lambda case: silly_top_pay(case, 90),
    "the-proof/spend-the-budget": lambda theta, count, weight, case: (
        weight * silly_top_pay(case, theta) + (2 - weight) * (4 + r(theta)) / 24
    ),
    "the-proof/aim-again": aim_again,
    "beyond/try-try-again": lambda theta, quantum, classical: (
        max(quantum, classical) / anticipative(theta)
    ),
    "beyond/does-it-pay": lambda name, jobs: jobs / SCORES[name][0] - jobs / SCORES[name][1],
    "kets/the-game-s-kets": lambda theta, x: sin(at(theta, x) / 2),
    "kets/the-born-rule-for-kets": lambda t, u: born(u - t),
    "kets/the-other-end": lambda theta: -sin(theta / 4),
    "kets/two-axes-in-turn": lambda u: (1 + cos(u) ** 2) / 2,
    "povms/effects": lambda t, u, w: w * born(t - u),
    "povms/two-arrows-in-every-matrix": lambda c, x, z: c - math.hypot(x, z),
    "povms/the-born-table-again": lambda theta, x, z: born(at(theta, x) - at(theta, z)) / 8,
    "povms/the-other-three": lambda theta, z: sin(at(theta, z)) / 4,
    "circuits/read-a-circuit": lambda t, u, shots: shots * (1 - born(t - u)),
    "circuits/the-angle-ω": lambda theta: math.degrees(
        math.acos((3 + 5 * cos(theta)) / (5 + 3 * cos(theta)))
    ),
    "circuits/complete-the-circuit": lambda theta, x, z: -at(theta, z),
    "circuits/the-gate-rz": lambda t, phi: (1 + sin(t) * cos(phi)) / 2,
    "circuits/four-readings": lambda t, gamma: (cos(t / 2) + sin(t / 2) * cos(gamma / 2)) ** 2 / 2,
    "the-theorem/one-sum-for-every-strategy": lambda theta, seen: born(theta) / 24,
    "the-theorem/a-game-with-no-hint": lambda case: pick(case, 3**2, 4**3, 4**5, 5**4, 3**2),
    "the-theorem/λ-from-a-matrix": lambda theta: (4 + r(theta)) / 24,
    "the-theorem/what-one-effect-earns": one_effect,
    "the-theorem/the-eigenvalue-of-a-list": lambda theta, x, side: (
        (6 + r(near_or_far(theta, side))) / 24
    ),
    "what-is-quantum/measure-now-choose-later": lambda p, angle: (1 + (2 * p - 1) * cos(angle)) / 2,
    "what-is-quantum/the-commutator": lambda first, gap: sin(gap) / 2,
    "what-is-quantum/the-hint-comes-too-late": lambda theta: born(theta / 2),
    "what-is-quantum/both-axes-at-once": lambda eta: (1 - eta * math.sqrt(2)) / 4,
    "what-is-quantum/the-price-of-a-late-hint": lambda theta: 100 * (2 / 3 - anticipative(theta)),
    "the-paper/its-words": lambda n, k: 1 / math.comb(int(n) - 1, int(k)),
    "the-paper/its-four-scores": lambda theta, k, case: pick(
        case, stood_up(theta), standard(theta, k), anticipative(theta, k)
    ),
    "the-paper/its-frame": lambda theta, z: sin(at(theta, z)),
    "the-paper/check-a-table": lambda theta, x, case: (
        born(at(theta, x) - at(theta, pick(case, "+n", "+m", "-n", "-m"))) / 8
    ),
}


@pytest.mark.parametrize("key", CLOSED_FORMS)
def test_answers_agree_with_closed_forms(key):
    for seed in range(1 if key in SLOW else DRAWS):
        posed = pose(STEPS[key], str(seed))
        expected = CLOSED_FORMS[key](**posed.parameters)
        margin = posed.question.answer.within / 20
        assert posed.question.right == pytest.approx((expected,), abs=margin), posed.parameters


def test_each_numeric_question_of_the_second_set_has_a_closed_form():
    numeric = {key for key, step in STEPS.items() if not step.first("pick", "table")}
    assert numeric == set(CLOSED_FORMS)
