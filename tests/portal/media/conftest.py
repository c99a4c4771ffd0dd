import pytest
from PIL import Image

from tests.support.media import give, pdf, picture, recording, tiff
from tests.support.site import open_site

TIMES = "1. 為何返鄉？ (00:00:00-00:00:09)\n2. <b>阻力</b>？ (00:00:09-00:00:12)"


def life_story(identifier, names, licence="完全開放", **cells):
    return {
        "識別碼": identifier,
        "標題": f"家書{identifier}",
        "數位檔連結-檔案名稱": names,
        "權限-授權狀況": licence,
    } | cells


@pytest.fixture(scope="session")
def room(engine_url, tmp_path_factory):
    """Shared: a test that changes a record adds one of its own."""
    with open_site(engine_url, tmp_path_factory.mktemp("room"), ocr=False) as site:
        site.add(
            "waishengren",
            life_story("letter", "a.jpg (信封)\nb.tif (信件內文)\nreport.pdf"),
            life_story("diary", "W_001(~187).jpg"),
            life_story("interview", "talk.wmv\nsong.wma", **{"描述-內容描述": TIMES}),
            life_story("members", "m.pdf\nm.wmv", "會員開放"),
            life_story("closed", "c.pdf\nc.wmv", "不開放"),
        )
        letter = {"a.jpg": picture((1800, 2400)), "b.tif": tiff([Image.new("L", (60, 80))] * 2)}
        letter["report.pdf"] = pdf("目錄", "解除戒嚴與臺灣 <i>人權</i>", "附錄。台權會")
        give(site, "waishengren", "letter", letter)
        give(
            site,
            "waishengren",
            "diary",
            {f"W_{page:03}.jpg": picture((30, 40 + page % 3)) for page in range(1, 188)},
        )
        film = recording(12)
        give(site, "waishengren", "interview", {"talk.wmv": film, "song.wma": recording(2, video=None)})
        give(site, "waishengren", "members", {"m.pdf": pdf("會員密語"), "m.wmv": film})
        give(site, "waishengren", "closed", {"c.pdf": pdf("家族密語"), "c.wmv": film})
        yield site
