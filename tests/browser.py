"""Headless Chromium, for the tests of the report and of the planner's page."""

import os
import shutil

import pytest
from selenium import webdriver

QUIET = "headless disable-gpu disable-quic no-first-run "
QUIET += "disable-background-networking disable-component-update disable-sync"


def chromium(profile, size):
    """It skips the test if there is none."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    driver = shutil.which("chromedriver")
    if not (program and driver):
        pytest.skip("chromium and chromedriver are not on the PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    flags = [*QUIET.split(), f"window-size={size}", f"user-data-dir={profile}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("no-sandbox")  # Chromium does not start as root without it.
    for flag in flags:
        options.add_argument(f"--{flag}")
    return webdriver.Chrome(options, webdriver.ChromeService(driver))
