import _thread
import html
import signal
import threading
from pathlib import Path

import evoscope
import pytest
from evoscope import _notebook, _run
from support import FORMULA, command_line, command_line_json

LINK = "problem=zdt1,n:4&noise=0/0.1&algo=nsga2,pop:12&algo=random&budget=240&runs=3&metric=hv"


@pytest.mark.parametrize("link", [LINK, "https://example.org/#problem=cec2005-f10,n:10&algo=cmaes&budget=300"])
def test_a_link_gives_the_json_of_the_command_line_on_any_number_of_threads(link: str) -> None:
    printed = command_line_json("run", link)
    assert evoscope.run(link).to_dict() == evoscope.run(link, threads=3).to_dict() == printed


def test_a_formula_gives_it_too_with_the_same_default_and_answer(tmp_path: Path) -> None:
    (tmp_path / "bowl.txt").write_text(FORMULA)
    words = ["run", "budget=99", "--formula", tmp_path / "bowl.txt"]
    result = evoscope.run("budget=99", formula=FORMULA)
    assert result.to_dict() == command_line_json(*words)
    assert result.table().markdown.strip() == command_line(*words, "--format", "markdown").strip()


def test_arrays_and_pandas_hold_the_runs() -> None:
    result = evoscope.run(LINK)
    records, frame, last = result.to_dict()["runs"], result.to_pandas(), result.runs[-1]
    assert result.metric("igd").tolist() == frame["igd"].tolist() == [run["metrics"]["igd"] for run in records]
    assert frame["seed"].tolist() == [1, 2, 3] * 4
    assert last.x.tolist() == [solution["x"] for solution in records[-1]["solutions"]]
    assert last.history["igd"][-1] == last.metrics["igd"]


def test_tables_and_figures_are_those_of_the_command_line(tmp_path: Path) -> None:
    command_line("run", LINK, "--out", tmp_path / "out")
    result = evoscope.run(LINK)
    result.table().save(tmp_path / "table.tex")
    assert (tmp_path / "table.tex").read_bytes() == (tmp_path / "out/tables.tex").read_bytes()
    result.figures().save(tmp_path / "figures")
    ours, theirs = (
        {path.name: path.read_bytes() for path in (tmp_path / name).iterdir()} for name in ("figures", "out/figures")
    )
    assert ours and ours == theirs
    chosen = command_line("run", LINK, "--metric", "igd", "--control", "random", "--format", "csv")
    assert result.table(metric="igd", control="random").csv.splitlines()[1:] == chosen.splitlines()[1:]
    result.save(tmp_path / "saved.json")
    assert (tmp_path / "saved.json").read_text().strip() == (tmp_path / "out/result.json").read_text().strip()


def test_figures_take_the_choices_of_a_table_and_may_leave_the_link_to_their_description() -> None:
    figures = evoscope.run(LINK).figures(control="random", link=False)
    assert any("and Random search differ" in figure.title for figure in figures)
    assert {figure.svg.count("Evoscope ") for figure in figures} == {1}


def test_a_saved_result_opens_with_its_choices(tmp_path: Path) -> None:
    result, path = evoscope.run(LINK), tmp_path / "race.json"
    result.save(path)
    opened = evoscope.load(path)
    assert (opened.to_dict(), opened.table()) == (result.to_dict(), result.table())
    path.write_text("[1, 2]")
    with pytest.raises(ValueError, match=r"race\.json: this is not a result"):
        evoscope.load(path)


def test_faults_are_named(tmp_path: Path) -> None:
    result = evoscope.run(LINK)
    for call, words in [
        (lambda: evoscope.run("problem=zdt11&algo=nsga2"), "zdt11"),
        (lambda: evoscope.run(LINK, threads=0), "threads"),
        (lambda: evoscope.run(LINK, workers=2), "workers"),
        (lambda: evoscope.run("algo=de", formula="var x in [0, 1]\nmeasure y\nminimize y"), "measure"),
        (lambda: evoscope.show("algos=de"), "algos"),
        (lambda: result.metric("gdi"), "igd"),
        (lambda: result.table(metric="gdi"), "metric"),
        (lambda: result.table(control="nsga3"), "control"),
        (lambda: result.table().save(tmp_path / "table.pdf"), r"\.tex"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()  # type: ignore[no-untyped-call]
    with pytest.raises(TypeError, match="unknown choice 'contol'"):
        result.table(contol="random")  # type: ignore[call-arg]


def test_ctrl_c_ends_an_endless_experiment_with_its_runs_so_far(
    capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(_run, "QUIET_START", 0)
    # A background job starts with Ctrl-C ignored, and the run would never end.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.5, _thread.interrupt_main).start()
    with pytest.warns(UserWarning, match="interrupted"):
        result = evoscope.run("problem=sphere&algo=de&budget=1e11&runs=9", threads=2)
    assert [(run.stop, run.evaluations > 0, len(run.x)) for run in result.runs] == [("unfinished", True, 1)] * 2
    assert "evaluations" in capsys.readouterr().err


def test_show_keeps_a_link_as_text_and_says_what_is_missing(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(_notebook, "PAGE", tmp_path / "page.html")
    with pytest.raises(RuntimeError, match="wasm tools"):
        evoscope.show(LINK)
    (tmp_path / "page.html").write_text('<html lang="en">')
    frame = evoscope.show('https://example.org/#algo=de&caption="><b>')._repr_html_()
    page = html.unescape(frame.split('srcdoc="')[1].split('"')[0])
    assert page == '<html data-experiment="algo=de&amp;caption=&quot;&gt;&lt;b&gt;&amp;embed=1" lang="en">'
