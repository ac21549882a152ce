"""The cycle on two triangles, at the end of Paper."""

from playwright.sync_api import expect


def test_the_cycle_is_stepped_and_becomes_allowed_on_the_slider(visit):
    me = visit("Paper", reduced_motion="reduce")
    me.page.locator("[data-part=triangles]").scroll_into_view_if_needed()
    figure = me["cycle"]
    status, counter = figure.get_by_role("status"), figure.get_by_test_id("counter")
    expect(status).to_contain_text("The cycle is allowed.")
    expect(figure.get_by_role("button", name="Pause")).to_have_count(0)

    region = figure.locator(".picture .area.good").first
    first = region.get_attribute("d")
    for caption in ("k = 2", "k = 3", "k = 4, the same as k = 1"):
        figure.get_by_role("button", name="Step forward").click()
        expect(counter).to_have_text(caption)
        assert (region.get_attribute("d") == first) == caption.endswith("k = 1")

    slider = figure.get_by_role("slider")
    slider.press("ArrowLeft")
    expect(status).to_contain_text("not allowed. The theorem no longer applies")
    expect(figure.get_by_text("needs ε ≥ 0.461")).to_have_count(2)
    assert region.get_attribute("d") != first
    slider.click(position={"x": 60, "y": 20})
    expect(status).to_contain_text("In the theorem’s range")
    notch = figure.locator(".notch").bounding_box()
    me.page.mouse.click(notch["x"] + 1, notch["y"] + 7)
    expect(slider).to_have_attribute("aria-valuetext", "0.461")

    figure.get_by_role("button", name="Play").click()
    expect(counter).not_to_contain_text("k = 4")
    figure.get_by_role("button", name="Pause").click()
    expect(figure.get_by_role("button", name="Play")).to_be_visible()
