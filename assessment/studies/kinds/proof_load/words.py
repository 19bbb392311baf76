from django.utils.translation import gettext_lazy as _

REFUTED = {
    "proof_load": [
        _("By the survey’s values, the element could hardly have carried this load."),
        _(
            "Check the load’s unit, and whether it includes the permanent load. If both are "
            "right, the survey’s values are wrong, and need tests of their own."
        ),
    ],
    "service": [
        _("By the survey’s values, the element could hardly have stood for so long."),
        _("Check its loads, resistance and wear, and the load that it really had."),
    ],
}
SURPRISING = _(
    "The survey’s values gave it less than a 5 % chance of surviving this. Check the inputs "
    "before you rely on the result."
)
MODEL = _(
    "The exact β is for one year, by Bayes’s rule. The resistance R is lognormal, the permanent "
    "load G is normal, and the variable load Q is a Gumbel annual maximum."
)
EVIDENCE = {
    "on_top": _(
        "The test shows that R is over G plus the proof load. G is not known exactly, but is the "
        "same during the test and after it."
    ),
    "included": _("The test shows that R is over the proof load. It says nothing about G."),
    "service": _(
        "Service shows that R was over G + Q in each year, with the same G throughout. R was "
        "higher before the wear, so the early years prove little."
    ),
}
CARRIED = _(
    "Only the new 5 % fractile of R goes into the survey, and no more of it than gives the exact "
    "β. The wear and V_R stay, and the filed β is back-calculated as for any element. Further "
    "wear undoes the gain."
)
FASTER_WEAR = _("The wear is taken to have grown faster than stated, as an earlier survey shows.")
