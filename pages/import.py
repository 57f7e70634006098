"""A workbook or a table of the user's own, with a preview of how it is read."""

import streamlit as st

from linedesign.dashboard.data import import_mapping, import_page, plan_page
from linedesign.dashboard.frame.shell import open_page
from linedesign.model.errors import InputError
from linedesign.tables.files import UPLOAD_TYPES, template_bytes
from linedesign.tables.limits import FILE_MEGABYTES
from linedesign.tables.schema import TABLES

page = open_page("import")
left, right = st.columns([3, 2])
uploads = left.file_uploader(
    "Workbook, zip or CSV files",
    UPLOAD_TYPES,
    accept_multiple_files=True,
    help="Several CSV files are read together, as the tables of one project.",
    max_upload_size=FILE_MEGABYTES,
)
purpose = right.radio(
    "Import as",
    ("A new project", "One table of this project"),
    help="Import one table to take in a supplier's new price list, for instance. Undo takes it back.",
)
one_table = purpose != "A new project"
if not uploads:
    st.info(
        "Choose a file above. Its sheets and columns may have any names, in any language: you will see what "
        "was taken for what, and can change it. With no file yet, start from the blank workbook.",
        icon=":material/info:",
    )
    st.download_button(
        "Download a blank workbook",
        template_bytes,
        "linedesign_template.xlsx",
        help="A sheet for each table, with a note on each column.",
        icon=":material/download:",
        on_click="ignore",
    )
    st.stop()

# The outcome is beside the inputs, not above them, so that they stay in place as it changes.
left, outcome = st.container(key="stacking-import").columns([3, 2])
reading, options = left.container(), left.container()
outcome.subheader("Result", anchor=False)
with options:
    style, code_page = import_page.reading_options()
try:
    mapping, key = import_page.mapping_of(
        import_page.as_uploads(uploads), code_page, "table" if one_table else "project"
    )
    with reading:
        st.subheader("What was taken for what", anchor=False)
        choice = import_mapping.sheet_editor(mapping, key, [*TABLES] if one_table else [*import_mapping.ROLES])
    if not one_table and len(mapping.sheets) > 1:
        with options:
            import_mapping.overview(mapping)
    with outcome:
        if one_table:
            import_page.one_table(page, mapping, choice, style)
        elif mapping.has_plan:
            plan_page.design_from_plan(page, mapping, style, options)
        else:
            if mapping.has_tasks:
                plan_page.offer_as_plan(mapping)
            import_page.new_project(page, mapping, style)
except InputError as error:
    with outcome:
        import_page.show_refusal(error)
