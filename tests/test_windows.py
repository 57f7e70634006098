"""What differs on Windows, each with its cause simulated. None of this has run on Windows itself."""

from linedesign.workspace.workspace import DATA_DIR_VARIABLE, where_work_is_saved


def test_the_data_folder_is_named_where_store_python_really_keeps_it(tmp_path, monkeypatch):
    real = tmp_path / "Packages" / "PythonSoftwareFoundation.Python.3.13_x" / "LocalCache" / "linedesign"
    real.mkdir(parents=True)
    (tmp_path / "linedesign").symlink_to(real)
    monkeypatch.setenv(DATA_DIR_VARIABLE, str(tmp_path / "linedesign"))
    place, warning = where_work_is_saved().splitlines()
    assert place == f"Projects are saved in {real}"
    assert "uninstalled" in warning
    monkeypatch.setenv(DATA_DIR_VARIABLE, str(tmp_path))
    assert where_work_is_saved() == f"Projects are saved in {tmp_path}"
