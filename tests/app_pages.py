"""Reading and pressing what Streamlit's AppTest has drawn."""


def words(elements):
    return " ".join(each.value for each in elements).replace("\\", "")


def press(page, label):
    next(each for each in page.button if each.label == label).click().run()
    assert not page.exception
    return page
