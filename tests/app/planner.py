"""The page as a planner uses it: by its labels, its keys and the clipboard."""

import time

from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By

PATIENCE = 180  # seconds, which allow for compiling on a busy machine
_BY_LABEL = """
const [label] = arguments;
const named = (each) => (each.ariaLabel ?? each.textContent).trim().startsWith(label);
const usable = (each) => each.checkVisibility() && !each.disabled;
return [...document.querySelectorAll("button, a, label, summary")].filter(usable).find(named);
"""


class Planner:
    def __init__(self, browser):
        self.browser = browser

    def until(self, condition, what="the page"):
        deadline = time.monotonic() + PATIENCE
        while not (result := condition()):
            assert time.monotonic() < deadline, f"waited in vain for {what}:\n{self.text()}"
            time.sleep(0.05)
        return result

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.innerText)"
        return self.browser.execute_script(script, selector)

    def text(self, selector="body"):
        return "\n".join(self.texts(selector))

    def sees(self, words, selector="body"):
        self.until(lambda: words in self.text(selector), repr(words))

    def settled(self):
        """Wait until every edit is answered."""
        self.until(lambda: not self.texts("body[data-busy]"))

    def click(self, label):
        def clicked():
            element = self.browser.execute_script(_BY_LABEL, label)
            try:
                return element and element.click() is None
            except StaleElementReferenceException:
                return False

        self.until(clicked, f"the control {label!r}")
        self.settled()

    def find(self, selector):
        return self.until(lambda: self.browser.find_elements(By.CSS_SELECTOR, selector), selector)[
            0
        ]

    def cell(self, row, column):
        return self.find(f"#cell-{row}-{column}")

    def press(self, *keys, holding=None):
        chain = ActionChains(self.browser, duration=0)
        if holding:
            chain.key_down(holding).send_keys(*keys).key_up(holding)
        else:
            chain.send_keys(*keys)
        chain.perform()
        self.settled()

    def paste(self, *rows):
        """Through the clipboard, with the line ends that Excel gives."""
        text = "".join("\t".join(row) + "\r\n" for row in rows)
        permissions = {"permissions": ["clipboardReadWrite", "clipboardSanitizedWrite"]}
        self.browser.execute_cdp_cmd("Browser.grantPermissions", permissions)
        self.browser.execute_script("return navigator.clipboard.writeText(arguments[0])", text)
        self.press("v", holding=Keys.CONTROL)

    def grid(self):
        """Each nurse's codes in the period."""
        script = """return [...document.querySelectorAll(".roster tbody tr")].map((row) =>
            [...row.querySelectorAll("td[id]")].map((cell) => cell.textContent))"""
        return self.browser.execute_script(script)

    def search(self, label):
        """Press a button that starts a search, and wait for its result."""
        self.click(label)
        self.until(lambda: self.text("#plan") == "Stop", "the search to start")
        self.until(lambda: self.text("#plan") != "Stop", "the search to end")
        self.settled()

    def errors(self):
        """What the console has had since the last call, such as a script's error or a breach of
        the content security policy. Requests that were refused on purpose are none."""
        log = self.browser.get_log("browser")
        return [e["message"] for e in log if e["level"] == "SEVERE" and e["source"] != "network"]
