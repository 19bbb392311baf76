from django.utils.translation import gettext_lazy as _

METHODS = {
    ("lognormal", "predictive"): _("Lognormal, predictive"),
    ("lognormal", "classical"): _("Lognormal, classical"),
    ("lognormal", "prior"): _("Lognormal, with the prior"),
    ("normal", "predictive"): _("Normal, predictive"),
    ("normal", "classical"): _("Normal, classical"),
    ("normal", "prior"): _("Normal, with the prior"),
}
OBSTACLES = {
    "too_few": _(
        "Unless the variation is known, a characteristic value needs 3 results, and a design "
        "value needs 4."
    ),
    "not_positive": _(
        "With this scatter, a normal distribution reaches 0 or less, which no strength can. Use "
        "the lognormal, or test more."
    ),
    "cov_contradicted": _(
        "The results scatter clearly more than the known variation allows. Raise it, or leave it "
        "empty."
    ),
    "prior_mean_contradicted": _(
        "The results’ mean is too far from the earlier one for both to be of one material. Use a "
        "method without the prior."
    ),
    "prior_std_contradicted": _(
        "The results scatter clearly more than the earlier tests did. Use a method without the "
        "prior."
    ),
}
DOUBTS = {
    "few_results": _(
        "Fewer than 3 results can hardly confirm the scatter that was assumed. Test more."
    ),
    "no_scatter": _("All the results are the same, which is rare in real tests. Check them."),
    "wide_range": _(
        "The highest result is over 3 times the lowest. Check for a typing slip, or for two "
        "different materials."
    ),
    "prior_outweighs": _("The earlier mean counts for more than these results do."),
}
ASSUMPTIONS = [
    _(
        "Each value is m − k · s, on logarithms for a lognormal. The characteristic value is "
        "the 5 % fractile, and the design value is the 0.1 % fractile."
    ),
    _(
        "The specimens must be a fair sample of one material. The design value allows for its "
        "scatter only, and not for the model or the element’s size."
    ),
]
