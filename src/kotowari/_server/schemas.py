"""The bodies of the API's requests and replies."""

from pydantic import BaseModel, ConfigDict, Field

MAX_TEXT_CHARS = 100_000
MAX_KANA_CHARS = 2_000
MAX_DISCOVER_CHARS = 10_000_000


class _Request(BaseModel):
    model_config = ConfigDict(extra="forbid")


class TextRequest(_Request):
    text: str = Field(max_length=MAX_TEXT_CHARS, examples=["東京に行った。"])


class ParseRequest(TextRequest):
    svg: bool = Field(False, description="Also draw the trees.")


class ConvertRequest(_Request):
    text: str = Field(max_length=MAX_KANA_CHARS, examples=["とうきょうにいった"])
    n: int = Field(1, ge=1, le=100)
    romaji: bool = False
    alternatives: bool = Field(False, description="List the other texts of each segment.")


class DiscoverRequest(_Request):
    text: str = Field(max_length=MAX_DISCOVER_CHARS)
    min_count: int = Field(2, ge=1)


class Entry(_Request):
    word: str = Field(min_length=1)
    tag: str = ""
    reading: str = ""


class DictionaryRequest(_Request):
    words: list[Entry]


class Token(BaseModel):
    surface: str
    start: int = Field(description="In code points, from the start of its sentence's text.")
    end: int
    pos: str
    tag: str
    lemma: str
    reading: str
    is_unknown: bool
    head: int | None = Field(None, description="An index into the same list; null for the root.")
    relation: str | None = None


class Bunsetsu(BaseModel):
    text: str
    start: int
    end: int
    head: int | None
    relation: str


class Sentence(BaseModel):
    text: str
    start: int = Field(description="In code points, from the start of the request's text.")
    tokens: list[Token]
    bunsetsu: list[Bunsetsu] = []
    accepted: bool = True


class Analysis(BaseModel):
    sentences: list[Sentence]
    svg: str | None = None


class Segment(BaseModel):
    text: str
    reading: str
    start: int
    end: int
    alternatives: list[str] = []


class Candidate(BaseModel):
    text: str
    score: float
    segments: list[Segment]


class Conversion(BaseModel):
    reading: str
    candidates: list[Candidate]


class NewWord(BaseModel):
    word: str
    count: int
    tags: list[tuple[str, float]]
    reading: str
    reading_source: str
    pieces: list[str]
    examples: list[str]


class Discovery(BaseModel):
    words: list[NewWord]


class Refusal(BaseModel):
    detail: str
