from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from assessment.reasons import Reason, in_words


@extend_schema_field(serializers.ListField(child=serializers.CharField()))
class ReasonsField(serializers.ReadOnlyField):
    def to_representation(self, value: list[Reason]) -> list[str]:
        return in_words(value)


class LambdaSerializer(serializers.Serializer):
    lambda_gri = serializers.FloatField(
        allow_null=True, help_text="Λ_GRI, the reliability lost, in percent. Higher is worse."
    )

    def get_fields(self) -> dict[str, Any]:
        # `lambda` is a keyword, so it cannot be declared as the others are.
        index = serializers.FloatField(
            source="global_index",
            allow_null=True,
            help_text="Λ, the global reliability index. Null where there is no calculation.",
        )
        return super().get_fields() | {"lambda": index}
