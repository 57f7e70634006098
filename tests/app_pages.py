"""Reading and pressing what Streamlit's AppTest has drawn."""


def words(elements):
    return " ".join(each.value for each in elements).replace("\\", "")


def press(page, label):
    next(each for each in page.button if each.label == label).click().run()
    assert not page.exception
    return page


def fill(page, texts):
    """Types into the first text input with each label."""
    for label, text in texts.items():
        next(each for each in page.text_input if each.label == label).set_value(text)
    assert not page.run().exception
    return page
