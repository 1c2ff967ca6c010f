from django.template import Context, Engine


def rendered(folder, name, source):
    (folder / name).write_text(source)
    engine = Engine(dirs=[folder], loaders=["peaksun.config.template_loader.UnindentedLoader"])
    return engine.get_template(name).render(Context({"typed": "one\n  two"}))


def test_a_page_loses_its_own_indentation_but_not_what_was_typed(tmp_path):
    source = "<p>\n  <textarea>{{ typed }}</textarea>\n</p>"
    assert rendered(tmp_path, "page.html", source) == "<p>\n<textarea>one\n  two</textarea>\n</p>"


def test_a_plain_text_message_keeps_its_indentation(tmp_path):
    assert rendered(tmp_path, "mail.txt", "Total:\n  $10") == "Total:\n  $10"
