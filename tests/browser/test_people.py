from playwright.sync_api import expect

from ..helpers import PASSWORD
from .test_journeys import fits, go_on, sign_in, start


def test_an_invited_installer_works_on_a_shared_project(open_page):
    admin = open_page(360)
    start(admin, "Grid-tied", "Size")
    step = admin.url
    admin.get_by_role("link", name="Users").click()
    admin.get_by_label("Username").fill("sample-installer")
    admin.get_by_role("button", name="Invite").dblclick()
    link = admin.get_by_label("Password link").input_value()
    assert fits(admin)

    installer = open_page(360)
    installer.goto(link)
    installer.get_by_label("New password", exact=True).fill(PASSWORD)
    installer.get_by_label("New password confirmation").fill(PASSWORD)
    installer.get_by_role("button", name="Save and sign in").click()
    expect(installer.get_by_role("heading", name="No projects yet")).to_be_visible()

    admin.goto(step)
    admin.get_by_role("link", name="Sharing").click()
    admin.get_by_label("Share with").select_option(label="sample-installer")
    admin.get_by_role("button", name="Share", exact=True).click()
    expect(admin.get_by_role("button", name="Stop sharing")).to_be_visible()

    for page, size in ((admin, "4"), (installer, "5")):
        page.goto(step)
        page.get_by_label("Array size").fill(size)
    go_on(admin, "Equipment")
    installer.get_by_role("button", name="Save and continue").click()
    expect(installer.get_by_role("alert").filter(has_text="by someone else")).to_be_visible()
    expect(installer.get_by_label("Array size")).to_have_value("5")
    go_on(installer, "Equipment")


def test_a_save_whose_answer_was_lost_is_edited_and_retried(open_page):
    page = open_page()
    start(page, "Grid-tied", "Size")
    step = page.url

    def lose_the_answer(route):
        route.fetch()
        route.abort()

    page.route(step, lose_the_answer, times=1)
    with page.expect_response(f"{step}?preview"):
        page.get_by_label("Array size").fill("4")
    page.get_by_role("button", name="Save and continue").click()
    expect(page.get_by_text("The server did not answer")).to_be_visible()
    page.get_by_label("Array size").fill("5")
    go_on(page, "Equipment")
    page.goto(step)
    expect(page.get_by_label("Array size")).to_have_value("5")


def test_the_company_form_outlives_a_dropped_link_and_an_ended_sign_in(open_page):
    page = open_page()
    sign_in(page)
    page.goto("/company/")
    page.get_by_label("Terms", exact=True).fill("Sample terms")
    page.context.set_offline(True)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("The server did not answer")).to_be_visible()
    page.context.set_offline(False)
    page.context.clear_cookies()
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Your sign-in has ended")).to_be_visible()
    sign_in(page.context.new_page())
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("The company's settings are saved")).to_be_visible()
    expect(page.get_by_label("Terms", exact=True)).to_have_value("Sample terms")


def test_a_double_click_makes_one_project_and_one_copy(open_page):
    page = open_page()
    sign_in(page)
    page.get_by_role("link", name="New project").click()
    page.get_by_label("Customer name").fill("Sample twice")
    page.get_by_role("button", name="Save and continue").dblclick()
    expect(page.locator("[aria-current=step]")).to_have_text("Site")
    page.goto("/?q=twice")
    page.get_by_role("button", name="Duplicate").dblclick()
    expect(page.get_by_text("This is the copy")).to_be_visible()
    page.goto("/?q=twice")
    expect(page.locator(".projects article")).to_have_count(2)
