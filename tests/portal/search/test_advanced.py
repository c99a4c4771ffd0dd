from urllib.parse import parse_qsl, urlencode, urlsplit


def submit(site, page, **values):
    [form] = page.find_class("advanced")
    inputs = [(name, values.get(name, value)) for name, value in form.form_values()]
    return site.client().get(f"/advanced?{urlencode(inputs)}")


def options(page):
    return {
        option.get("value"): option.text for option in page.xpath("(//select[@class='field'])[1]/option")[1:]
    }


def test_the_fields_are_those_that_the_chosen_collection_marks(site):
    assert list(options(site.page("/advanced?collection=tahr"))) == [
        "title", "creator", "contributor", "subject", "date", "identifier",
    ]  # fmt: skip


def test_over_all_collections_a_field_says_which_it_covers(site):
    offered = options(site.page("/advanced"))
    assert "所有典藏" in offered["title"]
    assert "外省人" in offered["ancestry"]
    assert "人權促進會" not in offered["ancestry"]


def test_a_reopened_search_yields_the_same_address(site):
    search = {
        "q": "(title:掃黑 OR 死刑) NOT 叛亂",
        "collection": "tahr",
        "unit": "篇",
        "from": "1980",
        "exact": "1",
        "sort": "date",
    }
    response = submit(site, site.page(f"/advanced?{urlencode(search)}"))
    address = urlsplit(response.location)
    assert (address.path, dict(parse_qsl(address.query))) == ("/search", search)


def test_a_wrong_date_is_explained_and_the_rows_are_kept(site):
    response = submit(site, site.page("/advanced?q=戒嚴"), to="某日")
    assert response.status_code == 400
    assert 'value="戒嚴"' in response.text
    assert 'value="某日"' in response.text


def test_rows_and_groups_are_added_without_scripts(site):
    rows = "group=AND" + "&op_0=AND&field_0=title&term_0=甲" * 3
    assert site.page(f"/advanced?{rows}&add=0").xpath("//input[@name='term_0']/@value") == [
        "甲",
        "甲",
        "甲",
        "",
    ]
    assert site.page(f"/advanced?{rows}&add=group").xpath("//input[@name='term_1']/@value") == ["", ""]
