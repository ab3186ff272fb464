"""The lemmas of English 's and 'd, as rules for `_tagging/words/context_lemmas`.

The treebanks have too few of `have` among them to learn from.
"""


def _any(words: str) -> str:
    return "|".join(words.split())


_ADVERBS = "RB|RBR|all|both*"
_QUESTIONED = f"PRP* {_ADVERBS}"  # What's he done?
_OBJECT = _any("DT PDT PRP PRP$ CD NN NNS NNP NNPS JJ JJR VBG")
# After 's these are perfect, since they have no passive.
_NEVER_PASSIVE = _any("""
    been got gotten had become come gone happened arrived died fallen risen grown appeared
    disappeared occurred remained seemed stayed slept lived existed emerged belonged failed
    succeeded laughed cried waited talked spoken agreed managed tried struggled begun
""")
# These are passive or adjectives even before a noun: it's called jazz.
_TAKES_COMPLEMENT = _any("""
    called named considered titled entitled termed dubbed deemed rated ranked priced labeled
    labelled spelled spelt pronounced located situated based born allowed supposed married
""")
_TAKES_CLAUSE = _any("decided promised refused wanted started learned learnt chosen continued")
_TIME = _any("every each daily today tonight tomorrow now")

RULES = [
    # 'd is would before a bare verb, and that is what the lexicon says.
    "have 'd MD|VBD better|best",
    f"would 'd MD|VBD {_QUESTIONED} have|like|rather",
    f"have 'd MD|VBD {_QUESTIONED} VBN|VBD|been|gone|seen|done|known|taken|given|had|got",
    "do 'd MD|VBD PRP go|get|do|know|find|come|say|happen",
    "would 'd VBD RB* VB",
    f"be 's VBZ {_ADVERBS} gone|done|finished .|,",
    f"be 's VBZ {_ADVERBS} spoken in|by",
    f"have 's VBZ|POS {_QUESTIONED} been|got|gotten|had",
    f"have 's VBZ {_QUESTIONED} {_NEVER_PASSIVE}",
    f"be 's VBZ {_ADVERBS} {_TAKES_COMPLEMENT}",
    f"be 's VBZ {_ADVERBS} VBN {_TIME}",
    f"have 's VBZ {_ADVERBS} {_TAKES_CLAUSE} to|that|not",
    f"have 's VBZ {_ADVERBS} VBN|VBD|finished|done RP* {_OBJECT}",
    f"have 's VBZ {_ADVERBS} VBD",
    "have 's VBZ just|already left|finished|eaten|won|returned|started|moved",
    f"have 's VBZ PRP {_ADVERBS} done|said|seen|bought|eaten|written|found",
    f"do 's VBZ PRP {_ADVERBS} VB|VBP",
]
