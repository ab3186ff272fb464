from collections.abc import Sequence

from kotowari._methods.structural.model import StructuralModel

def best_heads(model: StructuralModel, symbols: Sequence[int], beam: int) -> list[int]: ...
