from django.utils.translation import gettext_lazy as _

METHODS = {"pairs": _("Test pairs"), "further_tests": _("Further tests")}
OBSTACLES = {
    "pairs": {
        "too_few": _("A characteristic value needs 3 pairs, and a design value needs 4."),
        "no_scatter": _(
            "The measured values follow the calculated ones exactly, as no real tests do. Check "
            "that one column was not made from the other."
        ),
        "too_scattered": _(
            "The pairs scatter so much that the formula does not describe them. Check for a typing "
            "slip."
        ),
    },
    "further_tests": {
        "too_scattered": _(
            "A further test is over 10 % from their mean, so the rule for them does not apply."
        ),
    },
}
DOUBTS = {
    "correction_far_off": _(
        "The measured values are over 3 times higher or lower than the calculated ones. Check "
        "that both are in one unit."
    ),
    "wide_range": _(
        "The formula fits one specimen over 3 times better than another. Check for a typing slip, "
        "or for two ways of failing."
    ),
    "uneven_fit": _(
        "The corrected formula overrates the weaker specimens, so the value may be too high for "
        "members like them."
    ),
    "extrapolated": _(
        "The real member lies outside the range of the specimens. The tests do not show that the "
        "formula holds there."
    ),
    "other_method_lower": _(
        "The other method, or one of the further tests, gives a value that is over 10 % lower."
    ),
}
ASSUMPTIONS = {
    "pairs": _(
        "The pairs give r = b · r_t · δ, with b by least squares and a lognormal error δ. The "
        "characteristic value r_k is the 5 % fractile, and the design value r_d is the 0.1 % "
        "fractile. All specimens must have failed in the same way as the real member would."
    ),
    "further_tests": _(
        "Further tests give r_k as η_k times their mean, and no design value. If the pairs show "
        "more variation than the earlier tests did, theirs is used."
    ),
}
