from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from registry.country import use_choices
from registry.fields import LineField, NumberField
from registry.models import Building, ConsequenceClass, Organisation, Role, User

NOT_KNOWN = ("", _("Not known"))


class BuildingForm(forms.ModelForm):
    use = forms.ChoiceField(
        label=_("Use"), choices=lambda: [NOT_KNOWN, *use_choices()], required=False
    )
    consequence_class = forms.ChoiceField(
        label=_("Consequence class"),
        help_text=_("As in EN 1990. Each survey confirms it."),
        choices=[NOT_KNOWN, *ConsequenceClass.choices],
        required=False,
    )
    owner = forms.ModelChoiceField(
        Organisation.objects.filter(members__role=Role.OWNER).distinct(),
        label=_("Owner"),
        help_text=_("The owner can read this building’s surveys and reports."),
        empty_label=_("Not known, or has no account"),
        required=False,
    )
    latitude = NumberField(label=_("Latitude"), unit=_("degrees north"), required=True)
    longitude = NumberField(label=_("Longitude"), unit=_("degrees east"), required=True)

    class Meta:
        model = Building
        fields = [
            "name",
            "address",
            "cadastral_designation",
            "use",
            "consequence_class",
            "year_built",
            "owner",
            "latitude",
            "longitude",
            "location_is_approximate",
        ]
        field_classes = dict.fromkeys(["name", "address", "cadastral_designation"], LineField)
        help_texts = {
            "cadastral_designation": _("That of the building, not of its land parcel."),
        }

    def __init__(self, *args: Any, inspector: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.inspector = inspector

    def clean_cadastral_designation(self) -> str:
        return "".join(self.cleaned_data["cadastral_designation"].split())

    def clean(self) -> dict[str, Any]:
        super().clean()
        values = self.cleaned_data
        others = Building.objects.visible_to(self.inspector).exclude(pk=self.instance.pk)
        if others.filter(
            name__iexact=values.get("name", ""), address__iexact=values.get("address", "")
        ).exists():
            self.add_error("name", _("A building of this name is registered at this address."))
        return values


class ApiTokenForm(forms.Form):
    name = LineField(
        label=_("Name of the token"), help_text=_("Say which program will use it."), max_length=100
    )
