"""The models, by id. To add one, write its file and list it here."""

from core.models.base import Model
from core.models.continuous import CONTINUOUS
from core.models.daily import DAILY, DAILY_GROWTH, DAILY_STOCHASTIC
from core.models.reed_frost import REED_FROST, REED_FROST_LINEAR, REED_FROST_MEAN

__all__ = ["MODELS", "Model"]

MODELS: dict[str, Model] = {
    model.id: model
    for model in (
        REED_FROST,
        REED_FROST_MEAN,
        REED_FROST_LINEAR,
        DAILY,
        DAILY_STOCHASTIC,
        DAILY_GROWTH,
        CONTINUOUS,
    )
}
