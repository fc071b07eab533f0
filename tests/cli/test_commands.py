"""The command as users run it: output, files and exit statuses."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import tomli_w
from builders import CANTILEVER, load, section, study
from reference_cases import CASES

import optitaper
from optitaper.cli import main

COMMAND = [sys.executable, "-m", "optitaper"]
ROOT = Path(__file__).parents[2]
FREE = {"min": 0.02, "max": 0.4, "taper": True}


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["optitaper", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, *capsys.readouterr()

    return run


def written(depth, path="my study.toml", **more):
    shape = section("rectangle", depth=depth, width=0.05)
    data = study(2, shape, CANTILEVER, [load("point", 5e4, "end")], "first_yield", **more)
    Path(path).write_text(tomli_w.dumps(data), encoding="utf-8")
    return path


def strict(text):
    return json.loads(text, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


def test_check_exits_by_its_verdict(run):
    status, out, err = run("check", written(0.2))
    assert (status, "my study: passes" in out, "warning: No design code" in err) == (0, True, True)
    status, out, _ = run("check", written(0.1))
    assert (status, "FAILS" in out) == (1, True)


def test_json_has_the_promised_fields(run):
    design = strict(run("check", CASES / "check" / "mixed-overhang-springs.toml", "--json")[1])
    assert {"mass", "capacity", "passes", "volume_ratio", "efficiency", "stations", "warnings"} <= set(design)
    assert design["section"]["depth"] == [0.25, 0.5, 0.2]
    never = {"check": "in_plane_buckling", "combination": "default", "status": "never_reached"}
    assert {**never, "load_factor": None, "utilisation": 0, "position": None, "factor": 1} in design["checks"]
    profile = strict(run("stress", written(0.2), "--at", "25%", "--json")[1])
    assert profile["position"] == 0.5
    assert {"below_top", "normal", "shear", "shear_conventional", "von_mises"} <= set(profile["points"][0])


def test_a_sized_design_passes_check(run):
    status, out, _ = run("size", written(FREE), "--out", "new/folder", "--json")
    sizing = strict(out)
    assert (status, sizing["saving"]) == (0, pytest.approx(0.2929, abs=1e-4))
    status, out, _ = run("check", "new/folder/design.toml", "--json")
    assert (status, strict(out)["mass"]) == (0, pytest.approx(sizing["tapered"]["mass"], rel=1e-12))


def test_us_units_are_for_people_only(run):
    _, out, _ = run("size", written(FREE, units="us"))
    assert all(unit in out for unit in ("lb", "[in]", "[ft]"))
    assert "kg" not in out
    assert strict(run("size", "my study.toml", "--json")[1])["tapered"]["stations"] == [0, 2]


def test_nothing_feasible_shows_the_nearest_miss(run):
    status, out, _ = run("size", written({**FREE, "max": 0.1}))
    assert status == 1
    assert all(words in out for words in ("nearest miss", "first_yield", "section.depth.1 max 100 mm"))


def test_size_replaces_only_its_own_unedited_design(run):
    assert [run("size", written(FREE), "--out", "out")[0] for _ in range(2)] == [0, 0]
    design = Path("out/design.toml")
    design.write_text(edited := design.read_text() + "# mine\n")
    status, out, err = run("size", "my study.toml", "--out", "out")
    assert (status, out, "was edited" in err, design.read_text()) == (2, "", True, edited)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["check", "absent.toml"], "absent.toml"),
        (["check", "my study.toml"], "section.depth: still free"),
        (["stress", "my study.toml", "--at", "50%"], "still free"),
        (["stress", "fixed.toml", "--at", "3 m"], "--at"),
        (["stress", "fixed.toml", "--at", "1"], "--at"),
        (["size", "my study.toml", "--out", "fixed.toml"], "--out"),
        (["init", "bridge"], "cantilever, column, lighting-mast, mast, portal, roof-beam"),
        (["init", "--out", "fixed.toml"], "exists already"),
        (["check", "."], "folder"),
    ],
)
def test_bad_input_gets_one_message(run, arguments, words):
    before = Path(written(0.2, "fixed.toml")).read_bytes(), Path(written(FREE)).read_bytes()
    status, out, err = run(*arguments)
    assert (status, out, err.count("error:")) == (2, "", 1)
    assert words in err
    assert before == (Path("fixed.toml").read_bytes(), Path("my study.toml").read_bytes())


def test_a_full_disk_leaves_nothing_behind(run, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    status, _, err = run("size", written(FREE), "--out", "out")
    assert (status, "No space left" in err, list(Path("out").iterdir())) == (2, True, [])


def test_names_stay_text_in_the_terminal(run):
    status, out, _ = run("check", written(0.2, name="[bold]梁[/bold] :smile:"))
    assert (status, out.splitlines()[0]) == (0, "[bold]梁[/bold] :smile:: passes")
    assert "\x1b" not in "".join(run("check", written(0.2, name="\x1b[2J"))[1:])


@pytest.mark.parametrize("template", ["roof-beam", "portal", "lighting-mast", "runway-girder"])
def test_a_template_is_the_shipped_study_of_its_name(run, template):
    assert run("init", template)[0] == 0
    assert (
        Path(f"{template}.toml").read_bytes()
        == (Path(__file__).parents[2] / f"studies/{template}.toml").read_bytes()
    )


@pytest.mark.parametrize("template", ["cantilever", "column", "mast"])
def test_each_template_sizes(run, template):
    assert run("init", template)[0] == 0
    status, out, _ = run("size", f"{template}.toml", "--json")
    assert (status, strict(out)["saving"] > 0.01) == (0, True)


def test_help_imports_no_numerical_library():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], "--help"], capture_output=True, text=True
    )
    loaded = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert (done.returncode, "typer" in loaded) == (0, True)
    assert not loaded & {"numpy", "scipy", "pandas", "matplotlib", "optuna", "numba"}


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_ctrl_c_reports_the_best_design_so_far(tmp_path):
    path = written(FREE, tmp_path / "slow.toml", search={"method": "optuna", "trials": 50_000})
    with subprocess.Popen(
        [*COMMAND, "size", path, "--json"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    ) as job:
        assert any("tapered" in line for line in job.stderr)
        job.send_signal(signal.SIGINT)
        out, err = job.communicate(timeout=120)
    sizing = strict(out)
    assert (job.returncode, sizing["interrupted"], sizing["tapered"]["passes"]) == (130, True, True)
    assert "Traceback" not in err


def test_results_convert_to_frames_in_the_studys_units():
    design = optitaper.check(CASES / "check" / "mixed-haunched-rafter.toml")
    assert list(design.section_frame()["flange_thickness [mm]"]) == pytest.approx([16, 16, 12, 12])
    assert list(design.checks_frame()["load_factor"]) == [c.load_factor for c in design.checks]


def test_every_public_name_loads():
    assert all(callable(getattr(optitaper, name)) for name in optitaper.__all__)
