from kotowari._readings.notation_rules import Notation

class NotationFinder:
    def notations(self, text: str) -> list[Notation]: ...
