"""What a tariff records of its review: the figures changed, the decisions used, and the sign-off."""

import datetime
from typing import Literal

from pydantic import Field, JsonValue

from oeb_tariffs.model.base import Model
from oeb_tariffs.model.figure import Correction, Figure


class Edit(Model):
    """One figure that a review changed, added or dropped."""

    action: Literal["figure", "add", "drop"]
    sheet: str = Field(description="'egd/Rate 1'.")
    figure: str = Field(description="Its id as it was read, or when it was added.")
    original: Figure | None = Field(None, description="What the filing gave.")
    changes: list[Correction] = Field(default_factory=list)
    decision: str | None = Field(None, description="The id of the earlier decision that made it.")


class DecisionUsed(Model):
    """An earlier decision that settled a doubt of this tariff, and where it came from."""

    id: str
    finding: str | None = None
    sheet: str | None = None
    quote: str | None = Field(None, description="The label or wording, as it stood when it was decided.")
    verdict: str
    reason: str
    docket: str = Field(description="The filing on which it was made.")
    reviewer: str | None = None
    date: datetime.date | None = None


class SignOff(Model):
    reviewer: str
    date: datetime.date
    checksum: str = Field(description="It holds only while this is the tariff's checksum.")


class Review(Model):
    reviewer: str | None = None
    date: datetime.date | None = None
    sign_off: SignOff | None = None
    corrections: dict[str, JsonValue] = Field(
        default_factory=dict, description="The entries of the corrections file, as they were given."
    )
    edits: list[Edit] = Field(default_factory=list)
    decisions: list[DecisionUsed] = Field(default_factory=list)
    unfitting: list[str] = Field(default_factory=list, description="Why other decisions were not used.")
    decided: list[str] = Field(default_factory=list, description="The decisions that this review made.")
