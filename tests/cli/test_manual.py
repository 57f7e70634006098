import re
import shutil

from linedesign.samples import bundled_files

MANUAL = (bundled_files() / "docs" / "commands.md").read_text(encoding="utf-8")


def test_the_examples_of_the_manual_run_in_order_and_print_what_it_shows(run):
    shutil.copytree(bundled_files() / "sample_data", "sample_data")
    examples = re.findall(r"```console\n\$ linedesign (.*?)\n(.*?)```", MANUAL, re.DOTALL)
    assert len(examples) == MANUAL.count("```console") > 0
    for command, shown in examples:
        answer = run(command)
        assert answer.status == 0, answer.err
        for line in shown.splitlines():
            assert line in answer.out
