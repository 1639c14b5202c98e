"""The editor in a chat: in Chromium, under the official AppBridge, with only allow-scripts."""

import base64
import random
import re

import pytest

import regraft
from tests.server.chat import CAN, Chat, chat_site
from tests.server.running import newick, on_http
from tests.support import random_trees
from tests.support.browser import chromium

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=60_000)
pytestmark = pytest.mark.xdist_group("mcp-chat")

FIRST, SECOND = "(((SMAD4)TP53)KRAS,ATM)APC;", "(((SMAD4,ATM)KRAS)TP53)APC;"
NESTED = {"nested": True}
REMEMBERS = CAN | {"viewState": {"maxBytes": 100_000}}


@pytest.fixture(scope="module")
def origin():
    with chat_site() as address:
        yield address


@pytest.fixture(scope="module")
def served(origin, tmp_path_factory):
    folder = tmp_path_factory.mktemp("chat")
    with on_http(folder, "--allowed-origin", origin, "--root", folder) as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def chat(browser, origin, served):
    opened = Chat(browser, origin, served.url)
    yield opened
    opened.page.close()
    assert opened.errors == []


def handle_in(told):
    return re.search(r"regraft://editor/[\w-]+", told)[0]


def move(editor, node, parent):
    editor.settle()
    editor.drag(editor.dot("a", node), editor.node("a", parent))


def rename(editor, node, name):
    editor.settle()
    editor.node("a", node).click()
    editor.button("Rename").click()
    editor.dialog.locator("input").fill(name)
    editor.dialog.locator("input").press("Enter")


@pytest.mark.parametrize(
    ("mode", "quirks"),
    [("legacy", {}), ("auto", NESTED | {"dropsMeta": ["first", "later"]})],
    ids=["plain", "nested-without-meta"],
)
def test_a_drag_a_rename_and_an_undo_reach_the_model(chat, served, mode, quirks):
    chat.connect(served.url, mode)
    editor = chat.compare(FIRST, SECOND, quirks=quirks)
    expect(editor.distance).to_have_text("3")
    assert editor.host("told") == ""

    move(editor, "ATM", "TP53")
    expect(editor.distance).to_have_text("2")
    told = editor.told("ATM")
    handle = handle_in(told)
    assert len(told) < 2_500
    assert chat.call("explain_comparison", handle=handle, about="edits")["total"] == 1

    rename(editor, "SMAD4", "PTEN")
    assert handle in editor.told("PTEN")
    assert "PTEN" in chat.call("inspect_trees", source=f"{handle}#0")["label_names"]
    editor.button("Undo").click()
    expect(editor.node("a", "SMAD4")).to_be_visible()
    editor.button("Undo").click()
    expect(editor.distance).to_have_text("3")
    editor.told("no edits")


def test_the_aligned_view_why_and_the_player_work(chat):
    editor = chat.compare(FIRST, SECOND)
    editor.button("Aligned").click()
    editor.settle()
    editor.node("a", "ATM").click()
    expect(editor.why).to_contain_text("ATM is")
    editor.page.keyboard.press("]")
    expect(editor.pane("a")).to_contain_text("after edit 1")


def test_a_search_finishes_later_and_holds_up_no_edit(chat):
    rng = random.Random(2)
    a, b = (newick(random_trees.bushy(200, rng)) for _ in "ab")
    editor = chat.compare(a, b, time_limit=0)
    editor.button("Search for 60 s").click()
    searches = "calls.filter((call) => call.request === 'search')"
    editor.until(f"{searches}.length === 1")
    expect(editor.proof).to_have_text("searching")
    editor.button("Stop").click()
    expect(editor.proof).to_have_text("not proved")
    editor.until(f"{searches}[0].done")

    editor = chat.compare(a, b, time_limit=1.5)
    rename(editor, "g0", "trunk")
    editor.told("still running")
    editor.until("told.includes('trunk') && !chat.pages[1].told.includes('still running')")
    expect(editor.proof).to_have_text(re.compile("proved"))


def test_two_pages_of_one_result_keep_their_own_edits(chat):
    one = chat.compare(FIRST, SECOND)
    two = chat.show(one.result)
    move(one, "ATM", "TP53")
    rename(two, "ATM", "MYC")
    handles = handle_in(one.told("ATM")), handle_in(two.told("MYC"))
    trees = [chat.call("inspect_trees", source=f"{handle}#0")["text"] for handle in handles]
    edited = "(((SMAD4,ATM)TP53)KRAS)APC;", FIRST.replace("ATM", "MYC")
    assert list(map(regraft.parse, trees)) == list(map(regraft.parse, edited))
    first = one.result["structuredContent"]["handle"]
    assert chat.call("explain_comparison", handle=first, about="edits")["total"] == 2


def test_labels_that_look_like_markup_stay_text(chat):
    labels = "<img src=x onerror=x()>", "</script><b>", "$script &lt;"
    tree = "(('{}','{}')'{}')r;".format
    editor = chat.compare(tree(*labels), tree(*labels[::-1]))
    editor.node("a", labels[0]).click()
    expect(editor.why).to_contain_text(labels[0])
    rename(editor, labels[1], "<i>x</i>")
    editor.told("<i>x</i>")
    expect(editor.node("a", "<i>x</i>")).to_contain_text("<i>x</i>")
    expect(editor.root.locator("img, script, i:text('x')")).to_have_count(0)


def test_the_page_follows_the_hosts_theme_and_size(chat):
    context = {"theme": "dark", "availableDisplayModes": ["inline", "fullscreen"]}
    editor = chat.compare(FIRST, SECOND, context=context)
    expect(editor.root).to_have_css("color-scheme", "dark")
    editor.host("bridge.sendHostContextChange({theme: 'light'})")
    expect(editor.root).to_have_css("color-scheme", "light")

    def fits():
        height = editor.root.evaluate("(root) => Math.ceil(root.getBoundingClientRect().height)")
        expect(editor.frame).to_have_css("height", f"{height}px")
        return height

    wide = fits()
    chat.page.set_viewport_size({"width": 420, "height": 900})
    expect(editor.root).to_have_css("width", "404px")
    assert fits() != wide
    editor.button("Full screen").click()
    editor.until("mode === 'fullscreen'")
    assert editor.host("bridge.teardownResource({})") == {}


def test_saving_goes_through_the_host_or_else_into_the_root(chat, served):
    for can in CAN | {"downloadFile": {}}, CAN, CAN:
        editor = chat.compare(FIRST, SECOND, can=can)
        editor.button("Save").click()
        editor.button("First tree as Newick").click()
        if "downloadFile" in can:
            editor.until("downloads.length")
            (file,) = editor.host("downloads")
            assert regraft.parse(base64.b64decode(file["blob"])) == regraft.parse(FIRST)
            assert not list(served.log.parent.glob("*.nwk"))
        else:
            expect(editor.dialog).to_contain_text(f"Saved as {served.log.parent}")
    for name in "first-tree.nwk", "first-tree-2.nwk":
        assert regraft.read(served.log.with_name(name)) == regraft.parse(FIRST)


def test_a_host_that_gives_little_still_gets_an_editor(chat):
    result = chat.result("compare_trees", tree_a=FIRST, tree_b=SECOND)
    editor = chat.show({"content": result["content"]}, can={})
    move(editor, "ATM", "TP53")
    expect(editor.notice).to_contain_text("give it regraft://editor/")
    refused = chat.compare(FIRST, "((a")
    expect(refused.main).to_contain_text("not compared. tree_b:")


@pytest.mark.parametrize("can", [{}, CAN], ids=["undeclared", "declared"])
def test_the_user_is_told_when_edits_do_not_reach_the_model(chat, can):
    editor = chat.compare(FIRST, SECOND, can=can, quirks=NESTED | {"feignsSuccess": True})
    move(editor, "ATM", "TP53")
    expect(editor.notice).to_contain_text("cannot see your edits")


def test_after_load_the_model_hears_of_the_file_in_a_host_that_lists_no_text(chat, tmp_path):
    (file := tmp_path / "relapse.nwk").write_text("((KRAS,ATM)TP53)APC;")
    quirks = NESTED | {"dropsMeta": ["later"]}
    editor = chat.compare(FIRST, SECOND, can={"updateModelContext": {}}, quirks=quirks)
    editor.settle()
    editor.button("Load").click()
    editor.dialog.get_by_label("Tree file").set_input_files(file)
    editor.dialog.get_by_role("button", name="Load", exact=True).click()
    told = editor.told("relapse.nwk")
    assert "loaded by the user" in told
    inputs = chat.call("inspect_trees", source=f"{handle_in(told)}#0")
    assert regraft.parse(inputs["text"]) == regraft.read(file)
    expect(editor.notice).to_be_hidden()


def test_the_page_keeps_within_the_hosts_greatest_height(chat):
    chat.page.set_viewport_size({"width": 500, "height": 900})
    context = {"containerDimensions": {"maxHeight": 420}}
    editor = chat.compare(FIRST, SECOND, context=context, quirks=NESTED)
    editor.settle()
    assert 0 < editor.host("tallest") <= 420
    editor.main.evaluate("(main) => main.scrollTo(0, main.scrollHeight)")
    assert editor.root.evaluate("(root) => root.getBoundingClientRect().bottom") <= 421


def test_a_page_recovers_from_a_restart_or_says_what_to_do(chat, origin, tmp_path):
    editor = chat.compare(FIRST, SECOND, can=REMEMBERS, context={"viewState": None})
    move(editor, "ATM", "TP53")
    before = handle_in(editor.told("ATM"))
    editor.until("viewState")
    remembered = editor.host("viewState")

    chat.page.evaluate("chat.offline = true")
    editor.button("Undo").click()
    expect(editor.toast).to_contain_text("did not answer")
    chat.page.evaluate("chat.offline = false")

    with on_http(tmp_path, "--allowed-origin", origin) as restarted:
        chat.connect(restarted.url)
        rename(editor, "SMAD4", "PTEN")
        told = editor.told("PTEN")
        assert "ATM" in told and handle_in(told) != before
        for _ in range(2):
            editor.button("Undo").click()
        expect(editor.distance).to_have_text("3")

        reopened = chat.show(editor.result, can=REMEMBERS, context={"viewState": remembered})
        expect(reopened.distance).to_have_text("2")

        forgotten = chat.show(
            editor.result, can=REMEMBERS, context={"viewState": {"handle": before}}
        )
        expect(forgotten.notice).to_contain_text("earlier edits have expired")
        move(forgotten, "ATM", "TP53")
        expect(forgotten.distance).to_have_text("2")
        forgotten.button("Save").click()
        forgotten.button("First tree as Newick").click()
        expect(forgotten.dialog).to_contain_text("no access to files")

        lost = chat.show(editor.result, quirks={"dropsMeta": ["first", "later"]})
        expect(lost.main).to_contain_text("compare them again")
