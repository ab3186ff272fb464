"""The page in Chromium. KOTOWARI_SCREENSHOTS names a folder to save pictures of it in."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright
from support import program

import kotowari

DIARY = Path(__file__).resolve().parents[2] / "examples" / "diary.txt"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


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
    if folder := os.environ.get("KOTOWARI_SCREENSHOTS"):
        page.screenshot(path=Path(folder, f"{request.node.name}.png"))
    page.close()
    assert not faults
    assert all(url.startswith((address, "data:", "blob:")) for url in requests)


def test_analysis(page):
    expect(page.locator("#words rt").first).to_have_text("たろう")
    expect(page.locator(".word", has_text="買").locator("rt")).to_have_text("か")
    expect(page.locator("#tree img")).not_to_have_js_property("naturalWidth", 0)


def test_text_stays_text(page):
    page.fill("#text", '<img src=x onerror="document.title=1"><script>猫</script>')
    expect(page.locator("#words")).to_contain_text("onerror")
    assert (page.title(), page.locator("#words :is(img, script)").count()) == ("Kotowari", 0)


def test_a_refusal_is_shown(page):
    page.get_by_role("tab", name="Convert").click()
    page.fill("#kana", "あ" * 2001)
    expect(page.get_by_role("alert")).to_contain_text("at most 2000 characters")


def test_conversion_by_keyboard(page, ja):
    page.get_by_role("tab", name="Convert").click()
    page.keyboard.type("kyouhaame")
    for key in ("ArrowDown", "ArrowDown", "ArrowUp", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#written")).to_have_value(ja.convert("きょうはあめ", 8)[1].text)
    page.keyboard.type("ashitahaiitenkininarudeshou")
    texts = [candidate.text for candidate in ja.convert("あしたはいいてんきになるでしょう", 8)]
    expect(page.get_by_role("option")).to_have_text(texts)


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
