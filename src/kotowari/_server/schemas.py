"""The bodies of the API's requests and replies."""

from pydantic import BaseModel, ConfigDict, Field

MAX_TEXT_CHARS = 100_000
MAX_KANA_CHARS = 2_000
MAX_DISCOVER_CHARS = 10_000_000


class _Request(BaseModel):
    model_config = ConfigDict(extra="forbid")


class TextRequest(_Request):
    text: str = Field(max_length=MAX_TEXT_CHARS, examples=["東京に行った。"])
    model: str | None = Field(None, description="One of /api/models; null for the first.")
    kunrei: bool = Field(False, description="Romaji is Kunrei-shiki, not Hepburn.")
    macrons: bool = Field(True, description="Whether romaji marks long vowels.")


class ParseRequest(TextRequest):
    svg: bool = Field(False, description="Also draw the trees.")


class FixedSpan(_Request):
    start: int = Field(ge=0, le=MAX_TEXT_CHARS, description="In code points of the kana.")
    end: int = Field(ge=0, le=MAX_TEXT_CHARS)
    text: str | None = Field(
        None, min_length=1, max_length=MAX_KANA_CHARS, description="Null leaves the text open."
    )


class ConvertRequest(_Request):
    text: str = Field(max_length=MAX_KANA_CHARS, examples=["とうきょうにいった"])
    n: int = Field(1, ge=1, le=100)
    romaji: bool = False
    alternatives: bool = Field(False, description="List the other texts of each segment.")
    before: str = Field(
        "", max_length=MAX_TEXT_CHARS, description="The text to the left, which is context."
    )
    fixed: list[FixedSpan] = Field(
        [], max_length=MAX_KANA_CHARS, description="Spans that are one segment each."
    )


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
    normalized: str = Field(description="One form for all the spellings of the word.")
    reading: str
    is_unknown: bool
    furigana: list[tuple[str, str | None]] = Field(
        description="Runs of the surface, each with its reading: null where it needs none, and"
        " empty where it shares that of the token before."
    )
    pronunciation: str
    romaji: str
    head: int | None = Field(None, description="An index into the same list; null for the root.")
    relation: str | None = None


class Bunsetsu(BaseModel):
    text: str
    start: int
    end: int
    head: int | None
    relation: str


class Entity(BaseModel):
    text: str
    start: int
    end: int
    label: str


class Sentence(BaseModel):
    text: str
    start: int = Field(description="In code points, from the start of the request's text.")
    tokens: list[Token]
    romaji: str = Field(description="With spaces between words, and capitals for names.")
    bunsetsu: list[Bunsetsu] = []
    entities: list[Entity] = []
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


class Models(BaseModel):
    models: list[str] = Field(description="The one that is served, and then the bundled ones.")


class Refusal(BaseModel):
    detail: str
