from tests.benchmarks.__main__ import PAGE, SECTIONS, table_pattern


def test_every_section_has_one_table_on_the_page():
    page = PAGE.read_text(encoding="utf-8")
    assert [len(table_pattern(name).findall(page)) for name in SECTIONS] == [1] * len(SECTIONS)
    assert page.count("\n|---") == len(SECTIONS)
