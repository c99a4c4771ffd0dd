"""Fills in and sends a page's form as a browser with no JavaScript does."""

import re

import lxml.html
from urllib3 import encode_multipart_formdata
from werkzeug.datastructures import MultiDict


class Form:
    def __init__(self, client, response, holding=None):
        """The first form that posts in the page's main part, or the one that holds a control of this name."""
        self.client, self.response = client, response
        self.page = lxml.html.fromstring(response.text)
        forms = self.page.xpath("//main//form[@method='post']")
        self.element = next(f for f in forms if not holding or f.xpath(".//*[@name=$n]", n=holding))
        self.data = MultiDict(self._pairs())

    @classmethod
    def at(cls, client, url, holding=None):
        response = client.get(url)
        assert response.status_code == 200, response.text
        return cls(client, response, holding)

    def fill(self, typed):
        for name, value in typed.items():
            assert self.element.xpath(".//*[@name=$name]", name=name), f"the form has no {name}"
            self.data.setlist(name, value if isinstance(value, list) else [value])
        return self

    def choose(self, files):
        return self.fill({"files": list(files.items())})

    def tick(self, name):
        return self.fill({name: self.element.xpath(".//input[@name=$name]/@value", name=name)})

    def send(self, **button):
        for name, value in button.items():
            assert self.element.xpath(".//button[@name=$name][@value=$value]", name=name, value=value)
        here = self.response.request.environ["RAW_URI"].encode("latin-1").decode()
        url = self.element.get("action") or here
        pairs = [*self.data.items(multi=True), *button.items()]
        if self.element.get("enctype") != "multipart/form-data":
            return self.client.post(url, data=MultiDict(pairs))
        # Werkzeug's own encoder writes an empty part unlike a browser, and its parser can misread that.
        body, content_type = encode_multipart_formdata(pairs)
        return self.client.post(url, data=body, content_type=content_type)

    def again(self, status, **button):
        """Sends it, and gives the form that comes back."""
        response = self.send(**button)
        assert response.status_code == status, response.text
        return Form(self.client, response)

    @property
    def alerts(self):
        return " ".join(" ".join(self.page.xpath("//*[@role='alert']//text()")).split())

    def _pairs(self):
        for control in self.element.xpath(".//input[@name] | .//select | .//textarea"):
            name, kind = control.get("name"), control.get("type")
            if control.tag == "select":
                yield name, (control.xpath("option[@selected]") or control.xpath("option"))[0].get("value")
            elif control.tag == "textarea":
                yield name, re.sub("\r\n?|\n", "\r\n", (control.text or "").removeprefix("\n"))
            elif kind in ("checkbox", "radio"):
                if control.get("checked") is not None:
                    yield name, control.get("value", "on")
            elif kind != "file":
                value = control.get("value", "")
                yield name, value if kind == "hidden" else value.replace("\n", "").replace("\r", "")
