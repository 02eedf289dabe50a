"""Headless Chromium that can reach no network."""

import os
import subprocess
from contextlib import contextmanager

from selenium import webdriver

FLAGS = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage"),
    "--host-resolver-rules=MAP * ~NOTFOUND",
]


@contextmanager
def opened(page, width, chromium, driver):
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        metrics = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        browser.get(page.as_uri())
        yield browser


def printed(page, chromium):
    """The page as Chromium prints it."""
    pdf, root = page.with_suffix(".pdf"), ["--no-sandbox"] * (os.geteuid() == 0)
    options = ["--no-pdf-header-footer", f"--print-to-pdf={pdf}", f"--user-data-dir={pdf}.profile"]
    command = [chromium, *FLAGS, *root, *options, page.as_uri()]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    return pdf
