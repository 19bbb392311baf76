import hashlib
import secrets

from django.db import models
from django.utils.translation import gettext_lazy as _

from registry.models.people import User


def _digest(secret: str) -> str:
    # The secret is 256 random bits, so a fast hash is enough.
    return hashlib.sha256(secret.encode()).hexdigest()


class ApiTokenManager(models.Manager["ApiToken"]):
    def issue(self, *, user: User, name: str) -> str:
        """Store a new token and return its secret, which cannot be recovered later."""
        secret = secrets.token_urlsafe(32)
        self.create(user=user, name=name, digest=_digest(secret))
        return secret

    def find(self, secret: str) -> "ApiToken | None":
        usable = self.filter(revoked_at=None, user__is_active=True)
        return usable.select_related("user").filter(digest=_digest(secret)).first()


class ApiToken(models.Model):
    user = models.ForeignKey(User, on_delete=models.CASCADE, related_name="api_tokens")
    name = models.CharField(_("name"), max_length=100)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    revoked_at = models.DateTimeField(_("revoked"), null=True, blank=True)

    objects = ApiTokenManager()

    class Meta:
        ordering = ["-created_at"]
        verbose_name = _("API token")

    def __str__(self) -> str:
        return self.name
