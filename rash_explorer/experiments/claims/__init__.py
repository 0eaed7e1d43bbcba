"""The paper's claims, each with the test that decides it. No verdict is typed by hand."""
