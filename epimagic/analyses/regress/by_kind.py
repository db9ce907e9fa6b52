"""The study and the view that each kind of model gets."""

from typing import Any

from ...data.frames import ModelFrame
from .cox.study import CoxStudy
from .cox.view import CoxView
from .kinds import COX, LINEAR, kind_of
from .linear.study import LinearStudy
from .linear.view import LinearView
from .study import RegressStudy
from .view import RegressView


def study_class(frame: ModelFrame) -> type[RegressStudy]:
    return {LINEAR.name: LinearStudy, COX.name: CoxStudy}.get(kind_of(frame).name, RegressStudy)


def view_class(study: RegressStudy) -> type[RegressView[Any]]:
    views: dict[type, type[RegressView[Any]]] = {LinearStudy: LinearView, CoxStudy: CoxView}
    return views.get(type(study), RegressView)
