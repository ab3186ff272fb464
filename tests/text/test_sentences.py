import pytest

from kotowari._doc.doc import listed_doc


@pytest.mark.parametrize(
    "marked",
    [
        "行く|。//来る|！|？//はい",
        "「|行く|。|来る|。|」|と|言う|。//次",
        "（|開い|た|まま|。//次|。",
        "行く|。|」//次",
        "本当|？|と|聞く",
        "見出し//\n本文",
        "「|行く|。//\n来る|」",
        "It| ran|.// We| sat|.",
        "approx|.| three",
        "example|.|Com",
        "行く|．//来る",
    ],
)
def test_ends(marked):
    text, spans, ends = "", [], []
    for sentence in marked.split("//"):
        for word in sentence.split("|"):
            text += word
            spans.append((len(text) - len(word.lstrip()), len(text)))
        ends.append(len(spans))
    doc = listed_doc(text, [(*span, None, "", "", False, 0) for span in spans])
    assert [sentence[-1].index + 1 for sentence in doc.sentences] == ends
