from kotowari._learn.weights import WeightTable

class OptionScorer:
    def __init__(self, weights: WeightTable) -> None: ...
