"""Plants secrets, then walks every route of the app as a visitor and as a member."""

import re
from urllib.parse import quote, urlencode

from indexer.access import VISITOR
from portal.writings.store import Writings
from portal.writings.topic import Kind, Topic
from tests.support.media import give, pdf
from tests.support.routes import addresses
from tests.support.site import ADMIN, MEMBER, open_site

# Requests hold only the stem, so a whole secret in an answer can be no echo.
STEM = "密藏"
CLOSED, CHILD, MEMBERS_ONLY, CLOSED_LATER = (f"{STEM}{end}" for end in ("甲麒", "乙麟", "丙鳳", "丁凰"))
FILE = "scan.pdf"
RECORDS = [
    *(("waishengren", f"00000{number}") for number in range(1, 5)),
    *(("tahr", identifier) for identifier in ("A001", "A001-001", "A002", "A002-001")),
]
NAMES = ["王小明", STEM, "司法人權", "家書", "澎湖案"]
SEARCHES = [{}, {"q": STEM}, {"q": STEM, "in_files": 1}, {"q": f"{STEM}甲其"}, {"q": "家書 OR 報告"}]
HARVESTS = [
    {"verb": verb, "metadataPrefix": prefix}
    for verb in ("ListRecords", "ListIdentifiers")
    for prefix in ("oai_dc", "dacatalog")
]
#: Differs between two calls whatever the records are: the time of day, and the token of a form.
VOLATILE = re.compile(r'\d\d:\d\d:\d\d|name="csrf_token" value="[^"]*"')


def letter(identifier, licence, word):
    return {
        "識別碼": identifier,
        "標題": f"家書{word}",
        "主題-主題類別": "澎湖山東案",
        "主題-內容類別": "家書",
        "主題-關鍵字": f"冤獄、{word}",
        "描述-摘要": word,
        "貢獻者-角色": "提供者",
        "貢獻者-名稱": f"王小明、{word}",
        "涵蓋範圍-地點": word,
        "涵蓋範圍-時間-日期": f"19{identifier[-1]}9",
        "數位檔連結-檔案名稱": FILE,
        "數位檔連結-檔案格式": "application/pdf",
        "典藏資訊-典藏單位": "典藏處",
        "權限-授權狀況": licence,
    }


def report(identifier, word):
    return {
        "識別碼": identifier,
        "標題": f"報告{word}",
        "創作者-名稱": f"王小明、{word}",
        "主題與關鍵字-類型": "議題\n關鍵字",
        "主題與關鍵字-名稱": f"司法人權\n冤獄、{word}",
        "藏品單位": "篇" if "-" in identifier else "本",
        "描述-目次": "1. 報告",
        "數位檔連結-檔案名稱": FILE,
        "典藏單位": "典藏處",
    }


def plant(site, collection, cells, text_in_file, **flags):
    with site.archive.catalogue.writing("test") as writer:
        values = {column: cell.split("\n") for column, cell in cells.items()}
        writer.create(site.archive.profiles[collection], values, **flags)
    give(site, collection, cells["識別碼"], {FILE: pdf(f"這一頁的內文提到{text_in_file}以及其他許多事情")})


def walk(site, viewer):
    """Every answer, by method and address."""
    client = site.client(viewer)
    answers = {}
    for _, path in addresses(site.app, "POST", RECORDS, FILE, NAMES[:1]):
        for collection, identifier in RECORDS if path.count("/") == 1 else RECORDS[:1]:
            form = {"add": f"{collection}/{identifier}", "name": "", "password": ""}
            answers["POST", path, identifier] = client.post(
                path, data=HARVESTS[0] if path == "/oai" else form
            )
    client.set_cookie("reading-list", ".".join(map(str, range(100))))
    for _, path in addresses(site.app, "GET", RECORDS, FILE, NAMES):
        first = answers["GET", path, ""] = client.get(path, buffered=True)
        for parameters in () if first.status_code in (302, 403, 404) else variations(path):
            answers["GET", path, urlencode(parameters)] = client.get(
                path, query_string=parameters, buffered=True
            )
    return {key: (answer.status_code, answer.get_data(), answer.headers) for key, answer in answers.items()}


def variations(path):
    if path == "/oai":
        one = {"verb": "GetRecord", "metadataPrefix": "oai_dc"}
        return HARVESTS + [
            one | {"identifier": f"oai:diancang.localhost:{key}/{name}"} for key, name in RECORDS
        ]
    return SEARCHES[2:3] if any(f"/{key}/{name}" in path for key, name in RECORDS) else SEARCHES[1:]


def places(answers, secret):
    spellings = [secret.encode(), quote(secret).encode(), secret.encode("unicode_escape")]
    return [
        key
        for key, (_, body, headers) in answers.items()
        if any(spelling in body + str(headers).encode() for spelling in spellings)
    ]


def files_served(answers, identifier):
    return [
        key
        for key, (status, _, headers) in answers.items()
        if identifier in key[1]
        and status == 200
        and re.match("image/|application/pdf", headers["Content-Type"])
    ]


def comparable(answers):
    return {
        key: (status, VOLATILE.sub("", body.decode(errors="replace")))
        for key, (status, body, _) in answers.items()
        # Its throttle counts the walk's own attempts.
        if key[:2] != ("POST", "/sign-in")
    }


def test_no_route_reveals_a_closed_record_a_withheld_parents_child_or_a_members_file(engine_url, tmp_path):
    with open_site(engine_url, tmp_path, ocr=False) as site:
        site.app.config["WTF_CSRF_ENABLED"] = False
        plant(site, "waishengren", letter("000001", "完全開放", "公開"), "公開")
        plant(site, "waishengren", letter("000002", "會員開放", "會員"), MEMBERS_ONLY)
        plant(site, "waishengren", letter("000003", "完全開放", CLOSED_LATER), CLOSED_LATER)
        plant(site, "tahr", report("A001", "公開"), "公開")
        links = "[一](record:waishengren/000004) [二](record:tahr/A002-001) [三](record:waishengren/000003)"
        Writings(site.archive.database).save(
            Topic(Kind.PERSON, name="王小明"), "zh", links, published=True, over=0, author="test"
        )
        before = {viewer: walk(site, viewer) for viewer in (VISITOR, MEMBER)}
        # The walk does find what is open, in pages, files and thumbnails.
        assert len(places(before[VISITOR], CLOSED_LATER)) > 40
        assert len(files_served(before[VISITOR], "000003")) > 3
        assert places(before[MEMBER], MEMBERS_ONLY) and files_served(before[MEMBER], "000002")

        # Records that were never public change no answer by a byte: no count, facet, suggestion or feed.
        plant(site, "waishengren", letter("000004", "不開放", CLOSED), CLOSED)
        plant(site, "tahr", report("A001-001", CLOSED), CLOSED, withheld=True)
        plant(site, "tahr", report("A002", CHILD), CHILD, withheld=True)
        plant(site, "tahr", report("A002-001", CHILD), CHILD)
        assert site.found(f"q={CHILD}", ADMIN) == ["A002", "A002-001"]
        for viewer, earlier in before.items():
            old, new = comparable(earlier), comparable(walk(site, viewer))
            assert [key for key in old | new if old.get(key) != new.get(key)] == []

        # A record closed after its thumbnails were made is gone before the index has heard of it.
        site.change("waishengren", "000003", {"權限-授權狀況": "不開放"}, index=False)
        after = {viewer: walk(site, viewer) for viewer in before}
        for answers in after.values():
            assert [key for key, (status, _, _) in answers.items() if status >= 500] == []
            assert [places(answers, secret) for secret in (CLOSED, CHILD, CLOSED_LATER)] == [[], [], []]
            assert files_served(answers, "000003") == []
        assert places(after[VISITOR], MEMBERS_ONLY) == files_served(after[VISITOR], "000002") == []
        assert {headers["Cache-Control"] for _, _, headers in after[MEMBER].values()} == {"private, no-store"}
