"""The page in Chromium. KOTOWARI_SCREENSHOTS names a folder to save pictures of it in."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright
from support import program

import kotowari

DIARY = Path(__file__).resolve().parents[2] / "examples" / "diary.txt"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def save_picture(page, name):
    if folder := os.environ.get("KOTOWARI_SCREENSHOTS"):
        page.screenshot(path=Path(folder, f"{name}.png"))


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program("chromium"), args=QUIET)


@pytest.fixture
def page(browser, web_port, request):
    page, address = (
        browser.new_page(viewport={"width": 1000, "height": 560}),
        f"http://127.0.0.1:{web_port}/",
    )
    faults, requests = [], []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda sent: requests.append(sent.url))
    page.goto(address)
    expect.set_options(timeout=30_000)
    yield page
    save_picture(page, request.node.name)
    page.close()
    assert not faults
    assert all(url.startswith((address, "data:", "blob:")) for url in requests)


def test_analysis(page):
    expect(page.locator("#words rt").first).to_have_text("たろう")
    expect(page.locator(".word", has_text="買").locator("rt")).to_have_text("か")
    expect(page.locator(".aloud").first).to_contain_text("タローワトーキョーノ")
    expect(page.locator(".aloud").last).to_contain_text("Tarō wa Tōkyō no")
    expect(page.locator("#tree img")).not_to_have_js_property("naturalWidth", 0)


def test_entities_are_coloured_by_the_model_that_is_chosen(page):
    expect(page.locator(".entity mark")).to_have_text(["PERSON", "LOCATION"])
    expect(page.locator(".entity .word b").last).to_contain_text("東京")
    page.select_option("#model", "ja-ud")
    expect(page.locator(".entity mark")).to_have_text(["PERSON", "GPE"])
    expect(page.locator(".word small").first).to_have_text("PROPN")


def test_text_stays_text(page):
    page.fill("#text", '<img src=x onerror="document.title=1"><script>猫</script>')
    expect(page.locator("#words")).to_contain_text("onerror")
    assert (page.title(), page.locator("#words :is(img, script)").count()) == ("Kotowari", 0)


def test_a_refusal_is_shown(page):
    page.get_by_role("tab", name="Convert").click()
    page.fill("#kana", "あ" * 2001)
    expect(page.get_by_role("alert")).to_contain_text("at most 2000 characters")


@pytest.fixture
def converter(page):
    page.get_by_role("tab", name="Convert").click()
    return page


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_a_pick_for_each_segment(converter, ja):
    first, second = ja.convert("かみをきる")[0].segments
    converter.keyboard.type("kamiwokiru")
    expect(converter.locator("#segments span")).to_have_text([first.text, second.text])
    press(converter, "Space", "Space", "ArrowDown", "ArrowUp")
    expect(converter.get_by_role("option")).to_have_text(first.alternatives)
    press(converter, "ArrowRight", "ArrowRight", "ArrowUp")
    expect(converter.get_by_role("option", selected=True)).to_have_text(second.alternatives[-1])
    press(converter, "Enter")
    wanted = first.alternatives[1] + second.alternatives[-1]
    expect(converter.locator("#written")).to_have_value(wanted)
    expect(converter.locator("#draft")).to_be_hidden()


def test_resizing_keeps_the_picks_to_its_left(converter, ja):
    left = ja.convert("𠮷 ねこがねる")[0].segments[1].alternatives[1]
    converter.fill("#kana", "𠮷 ねこがねる")
    press(converter, "Space", "ArrowRight", "Space", "ArrowRight", *["Shift+ArrowLeft"] * 3)
    expect(converter.get_by_role("option", name="ネ", exact=True)).to_be_attached()
    press(converter, *["Shift+ArrowRight"] * 3)
    expect(converter.locator("#segments span")).to_have_count(3)
    converter.get_by_role("option", name="寝る", exact=True).click()
    press(converter, "Enter")
    expect(converter.locator("#written")).to_have_value(f"𠮷 {left}寝る")


def test_conversion_by_mouse(converter):
    converter.fill("#written", "歯が痛い。")
    converter.fill("#kana", "きょうはいしゃにいく")
    for at, size, katakana in ((0, 3, "キョウ"), (1, 5, "ハイシャニ")):
        converter.locator("#segments span").nth(at).click()
        for button in ["Shorter"] * 7 + ["Longer"] * (size - 1):
            converter.get_by_role("button", name=button).click()
        expect(converter.get_by_role("option", name=katakana, exact=True)).to_be_attached()
    converter.get_by_role("option", name="ハイシャニ", exact=True).click()
    expect(converter.locator("#segments")).to_have_text("今日ハイシャニ行く")
    save_picture(converter, "choosing")
    converter.get_by_role("button", name="Commit").click()
    expect(converter.locator("#written")).to_have_value("歯が痛い。今日ハイシャニ行く")


def test_what_is_before_the_caret_is_context(converter):
    converter.fill("#written", "駅。")
    press(converter, "ArrowLeft")
    converter.focus("#kana")
    with converter.expect_request("**/api/convert") as sent:
        converter.keyboard.type("niiku\n")
    assert sent.value.post_data_json["before"] == "駅"
    expect(converter.locator("#written")).to_have_value("駅に行く。")


def test_typing_ahead_of_the_replies_loses_nothing(converter):
    held = []
    converter.route("**/api/convert", lambda route: held.append(route))
    converter.keyboard.type("watashiha gakkouni\niku \n")
    expect(converter.locator("#written")).to_have_value("")
    assert len(held) == 1
    converter.unroute_all()
    expect(converter.locator("#written")).to_have_value("私は学校に行く")


def test_escape_goes_back_a_step(converter):
    converter.keyboard.type("neko  ")
    expect(converter.get_by_role("listbox")).to_be_visible()
    press(converter, "Escape", "ArrowLeft", "ArrowLeft", "Backspace", "i")
    expect(converter.locator("#kana")).to_have_value("niko")
    expect(converter.get_by_role("listbox")).to_be_hidden()
    press(converter, "Escape")
    expect(converter.locator("#kana")).to_have_value("")


def test_the_browsers_own_input_method_keeps_its_keys(converter):
    browser = converter.context.new_cdp_session(converter)
    converter.keyboard.type("watashiha ")
    browser.send(
        "Input.imeSetComposition", {"text": "がっこう", "selectionStart": 4, "selectionEnd": 4}
    )
    converter.dispatch_event("#kana", "keydown", {"key": "Enter", "isComposing": True})
    converter.dispatch_event("#kana", "keydown", {"key": "Enter", "keyCode": 229})
    expect(converter.locator("#kana")).to_have_value("watashihaがっこう")
    browser.send("Input.insertText", {"text": "がっこうに"})
    expect(converter.locator("#kana")).to_have_value("がっこうに")
    press(converter, "Enter")
    expect(converter.locator("#written")).to_have_value("私は学校に")


def test_converted_text_stays_text(converter):
    converter.fill("#kana", "<B>ねこ<I>")
    press(converter, "Space", *["Shift+ArrowRight"] * 9)
    expect(converter.get_by_role("option").first).to_contain_text("<I>")
    expect(converter.locator("#segments")).to_contain_text("<B>")
    assert converter.locator("#draft :is(b, i)").count() == 0


def test_reviewing_new_words(page, tmp_path):
    page.get_by_role("tab", name="New words").click()
    make = """text => {
        const dropped = new DataTransfer();
        dropped.items.add(new File([text], "diary.txt"));
        return dropped;
    }"""
    dropped = page.evaluate_handle(make, DIARY.read_text("utf-8"))
    page.dispatch_event("#drop", "drop", {"dataTransfer": dropped})
    page.get_by_label("Keep モグラボ").uncheck()
    page.locator("tr", has=page.get_by_label("Keep 穴掘丸")).get_by_label("Reading").fill(
        "あなほり"
    )
    with page.expect_download() as download:
        page.click("#download")
    download.value.save_as(tmp_path / "words.csv")
    doc = kotowari.load("ja", user_dict=tmp_path / "words.csv").tag(["穴掘丸", "モグラボ"])
    assert (doc[0].reading, doc[1].is_unknown) == ("あなほり", True)
