"""The engine's English sentences, in the reader's language.

The engine knows no gettext, so each sentence is matched to a template here, and its values are
carried into the translation. One that matches none is shown as it is.
"""

import re
from functools import cache

from django.utils.translation import gettext, gettext_noop

from registry.figures import local
from reliability import InputError

WARNINGS = (
    gettext_noop("The budget ended before there was a result."),
    gettext_noop("The time limit cut the work short."),
    gettext_noop("The budget ended at %(estimate)s, short of the target of %(number)s %%."),
    gettext_noop("The limit state does not use %(names)s."),
    gettext_noop("The limit state always fails: %(reason)s."),
    gettext_noop("The limit state cannot fail: %(reason)s."),
    gettext_noop(
        "At position %(position)s, %(before)s,%(after)s was read as two arguments of %(name)s; "
        "write decimals with a point, or add a space."
    ),
    gettext_noop("g has no value."),
    gettext_noop("g has no value at the medians."),
    gettext_noop("g has no value at some likely points, which this method ignores. Use auto."),
    gettext_noop(
        "g has no value at some points, as with the root or logarithm of a negative number. "
        "Counted as failures, they make up %(number)s %% of Pf. "
        "Truncate the variables to avoid them."
    ),
    gettext_noop("|β| is over %(number)s, too far out to check by sampling."),
    gettext_noop("|β| is over %(number)s, which is too far out to sample. Use form."),
    gettext_noop("Each sampling method missed failures that another one found."),
    gettext_noop(
        "%(number)s design points matter. Pf counts them all, but α is that of the nearest."
    ),
    gettext_noop("FORM and SORM are wrong for this problem. Pf is from sampling."),
    gettext_noop("Sampling found too little to estimate or bound Pf."),
    gettext_noop("Too few failures were seen for more than a range: %(estimate)s."),
    gettext_noop("Too few survivals were seen for more than a range: %(estimate)s."),
    gettext_noop("No failure was seen. With 95 %% confidence, Pf is under %(number)s."),
    gettext_noop("No survival was seen. With 95 %% confidence, 1 − Pf is under %(number)s."),
    gettext_noop(
        "No design point was found: the search did not converge, "
        "or the limit state is never crossed."
    ),
    gettext_noop("SORM does not apply: the design point is a corner. Use auto."),
    gettext_noop("SORM does not apply: the surface is too curved. Use auto."),
    gettext_noop("The design point is a corner, where FORM can be far off. Use auto."),
    gettext_noop("There are %(number)s design points, and only the nearest is counted. Use auto."),
    gettext_noop("This Pf is wrong: %(failures)s of %(number)s random samples fail. Use auto."),
    gettext_noop("Samples about the design point do not confirm this Pf. Use auto."),
    gettext_noop("A rough check by sampling gives %(number)s times this %(pf)s. Use auto."),
    gettext_noop("The integral did not converge. Use auto."),
    gettext_noop("No safe point was found within %(number)s standard deviations."),
    gettext_noop("No failing point was found within %(number)s standard deviations."),
    gettext_noop(
        "This method takes g as normal, and ignores the shape of the distributions. Check by auto."
    ),
    gettext_noop("g has no slope at the means, or no value. Use auto."),
    gettext_noop("The secants did not converge. Use auto."),
    gettext_noop("g has no scatter over Rosenblueth's points, or no value. Use auto."),
)

# A FormulaError's `reason`.
FORMULA_ERRORS = (
    gettext_noop("it is nested more than %(number)s deep"),
    gettext_noop("this bracket was never opened"),
    gettext_noop("this bracket is never closed"),
    gettext_noop("this divides by zero"),
    gettext_noop("a comma has no place here; write decimals with a point"),
    gettext_noop("a number, a name or a bracket is needed, not the end"),
    gettext_noop("a number, a name or a bracket is needed, not %(token)s"),
    gettext_noop("an operator is missing before %(token)s"),
    gettext_noop("%(token)s is too large"),
    gettext_noop("%(token)s is not a function; use %(names)s"),
    gettext_noop("%(token)s is not a variable"),
    gettext_noop("%(token)s is not a variable; did you mean %(name)s?"),
    gettext_noop("%(token)s needs its argument in brackets"),
    gettext_noop("%(token)s takes one argument; write decimals with a point"),
    gettext_noop("%(token)s takes two or more arguments"),
    gettext_noop("%(token)s has no finite result here"),
    gettext_noop("%(token)s is not allowed"),
    gettext_noop("%(token)s is not allowed; %(reason)s"),
)

# Those that the forms' own checks leave to the engine.
INPUT_ERRORS = (
    gettext_noop(
        "%(token)s cannot name a variable: use up to %(number)s letters, digits and underscores, "
        "with no digit first"
    ),
    gettext_noop("%(token)s cannot name a variable: it has a meaning in formulas"),
    gettext_noop("std is too small to calculate with; give 0 for a constant"),
    gettext_noop("mean must be over 0 for a %(name)s, but is %(number)s"),
    gettext_noop(
        "std / mean of a %(name)s must be at least %(low)s and at most %(high)s, but is %(number)s"
    ),
    gettext_noop("the characteristic value must not be 0, as cov is relative to it"),
    gettext_noop("with cov %(number)s, that fractile and the mean differ in sign"),
    gettext_noop("the constant %(number)s lies outside lower and upper"),
    gettext_noop("next to none of the distribution lies between lower and upper"),
    gettext_noop(
        "%(name)s and %(other)s cannot have a correlation of %(number)s: "
        "their distributions allow %(low)s to %(high)s"
    ),
    gettext_noop("the correlations contradict each other: no variables can have them all"),
    gettext_noop("Nataf's model cannot give these distributions all of these correlations"),
    gettext_noop("integration takes one or two random variables, but there are %(number)s"),
    gettext_noop(
        "rosenblueth takes at most %(high)s random variables, as it needs 2ⁿ points, "
        "but there are %(number)s"
    ),
)

# What stands for an `estimate` or a `reason` in the others.
PARTS = (
    gettext_noop("%(pf)s from %(low)s to %(high)s"),
    gettext_noop("%(pf)s = %(number)s ± %(high)s %%"),
    gettext_noop("nothing in it is random, and g is %(number)s"),
    gettext_noop("this holds over the whole range of its variables"),
    gettext_noop("write ** for a power"),
    gettext_noop("separate arguments with a comma"),
    gettext_noop("write only the margin, such as R - S, which fails at 0 or under"),
    gettext_noop("use round brackets"),
)

TEMPLATES = (*WARNINGS, *FORMULA_ERRORS, *INPUT_ERRORS, *PARTS)

_NUMBERS = ("number", "low", "high")
_SHAPES = {"pf": "(?:1 − )?Pf", **dict.fromkeys(_NUMBERS, r"\S+?")}


def translated(sentence: str) -> str:
    for template in TEMPLATES:
        if match := _pattern(template).fullmatch(sentence):
            values = {name: _value(name, text) for name, text in match.groupdict().items()}
            return gettext(template) % values
    return sentence


def refusal(error: InputError) -> str:
    """As a sentence for a form. Its first word can be a variable's name, so it keeps its case."""
    return gettext("This cannot be calculated: %s.") % translated(str(error))


def _value(name: str, text: str) -> str:
    if name in ("estimate", "reason"):
        return translated(text)
    return local(text) if name in _NUMBERS else text


@cache
def _pattern(template: str) -> re.Pattern[str]:
    pieces = re.split(r"%\((\w+)\)s", template)
    pieces[::2] = [re.escape(text.replace("%%", "%")) for text in pieces[::2]]
    pieces[1::2] = [f"(?P<{name}>{_SHAPES.get(name, '.+?')})" for name in pieces[1::2]]
    return re.compile("".join(pieces))
