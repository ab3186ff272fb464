from kotowari._corpus.decoder_training import kanji_readings


def test_kanji_readings_are_aligned():
    words = {"学校": "がっこう", "学生": "がくせい", "先生": "せんせい", "大学": "だいがく"}
    words |= {"高校": "こうこう", "先代": "せんだい", "大高": "だいこう", "食べる": "たべる"}
    readings = kanji_readings(words.items())
    assert [readings[kanji] for kanji in "学生先校"] == ["がく", "せい", "せん", "こう"]
    assert "食" not in readings


def test_an_unknown_kanji_word_gets_a_guess(ja):
    token = ja.tag(["磁菌学"])[0]
    assert (token.is_unknown, token.reading) == (True, "じきんがく")
