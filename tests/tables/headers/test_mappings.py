from dataclasses import replace

import pytest

from solver.tables.files.sources import Upload
from solver.tables.headers.mapping import ColumnMapping, NeedsMapping
from solver.tables.reading import preview_mapping
from tests.tables.examples import LONG, one_file, refusal, routings

# The same order in each: 20 pieces, 2 h on the saw and then 1 h on the mill.
EXPORTS = {
    "SAP": "AUFNR;VORNR;ARBPL;VGW01;VGE01;VGW02;VGE02;BMSCH;MGVRG\n"
    "0047;0020;MILL;0;H;0,5;H;10;20\n0047;0010;SAW;15;MIN;600;MIN;100;20\n",
    "Odoo": "Manufacturing Order,Sequence,Work Order,Work Center,Expected Duration,Quantity To Be Produced\n"
    "0047,1,Cut,SAW,120,20\n0047,2,Face,MILL,60,20\n",
    "ERPNext": "ID,Qty To Manufacture,Sequence ID (Operations),Operation (Operations),Workstation "
    "(Operations),"
    "Time (Operations)\n0047,20,1,Cut,SAW,120\n,,2,Face,MILL,60\n",
    "ERPNext without sequence": "ID,Qty,Sequence ID,Operation,Workstation,Operation Time\n"
    "0047,20,0,Cut,SAW,120\n,,0,Face,MILL,60\n",
    "Epicor": "JobNum,AssemblySeq,OprSeq,PrimaryResourceGrpID,EstSetHours,EstProdHours,RunQty,DueDate\n"
    "0047,0,10,SAW,0.25,2,20,2027-01-05\n0047,0,20,MILL,0,1,20,2027-01-06\n",
    "JobBOSS": "Job,Sequence,Work_Center,Est_Setup_Hrs,Est_Run_Hrs,Est_Required_Qty\n"
    "0047,0,SAW,0.25,2,20\n0047,1,MILL,0,1,20\n",
}


def request_for(text):
    error = refusal(one_file, "export.csv", text)
    assert isinstance(error, NeedsMapping)
    return error


@pytest.mark.parametrize("system", EXPORTS)
def test_an_export_needs_confirming_and_the_suggestion_reads_it_rightly(system):
    request = request_for(EXPORTS[system])
    assert request.preview.iloc[0, 0] == "0047"
    [job] = one_file("export.csv", EXPORTS[system], mapping=request.suggestion).shop.jobs
    options = [step.options[0] for step in job.operations]
    assert (job.name, job.quantity, job.due) == ("0047-0" if system == "Epicor" else "0047", 20, None)
    assert [(way.machine, job.run_time(way)) for way in options] == [("SAW", 7200), ("MILL", 3600)]
    assert options[0].setup == (900 if system in ("SAP", "Epicor", "JobBOSS") else 0)


def test_the_planner_decides_the_unit_and_whether_a_time_is_per_piece():
    mapping = replace(request_for(EXPORTS["JobBOSS"]).suggestion, per="piece", time_unit="min")
    [job] = one_file("export.csv", EXPORTS["JobBOSS"], mapping=mapping).shop.jobs
    assert job.run_time(job.operations[0].options[0]) == 2 * 60 * 20


def test_each_step_keeps_its_lot_time_when_scrap_changes_the_quantity():
    text = EXPORTS["SAP"].replace(";10;20", ";10;10")
    [job] = one_file("export.csv", text, mapping=request_for(text).suggestion).shop.jobs
    assert [job.run_time(step.options[0]) for step in job.operations] == [7200, 1800]


def test_a_saved_mapping_is_recognised_by_its_header_only():
    saved = [ColumnMapping.from_json(replace(request_for(EXPORTS["Odoo"]).suggestion, name="Odoo").to_json())]
    assert 'the mapping "Odoo"' in " ".join(one_file("next.csv", EXPORTS["Odoo"], saved_mappings=saved).notes)
    assert isinstance(refusal(one_file, "next.csv", EXPORTS["SAP"], saved_mappings=saved), NeedsMapping)


@pytest.mark.parametrize(
    "text",
    [
        "Teil,Nr,Anlage,Wert\nA,1,M1,2\n",
        "job,operation,Anlage,Wert\nA,1,M1,2\n",
        "job,operation,machine,Wert\nA,1,M1,2\n",
        "job,machine,time\nA,M1,2\n",
        "Order,Part,Step,Machine,Time\n1,Lid,1,M1,2\n1,Box,1,M2,2\n",
        "job,operation,machine,Time (lot),qty\nA,1,M1,2,5\n",
    ],
)
def test_columns_that_could_be_misread_need_a_mapping(text):
    assert "--mapping" in str(request_for(text))


def test_a_mapping_without_steps_takes_each_row_as_the_next():
    mapping = ColumnMapping({"job": "Teil", "machine": "Anlage", "time": "Wert"})
    reading = one_file("export.csv", "Teil,Anlage,Wert\nA,M1,2\nA,M1,3\n", mapping=mapping)
    assert routings(reading) == {"A": [{"M1": 2}, {"M1": 3}]}


def test_a_mapping_for_another_export_names_the_missing_columns():
    assert "AUFNR" in str(
        refusal(one_file, "export.csv", LONG, mapping=request_for(EXPORTS["SAP"]).suggestion)
    )


def test_our_own_columns_can_be_mapped_on_request():
    suggestion = preview_mapping([Upload("shop.csv", LONG.encode())]).suggestion
    assert suggestion.columns == {key: key for key in ("job", "operation", "machine", "time")}


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[]",
        "{}",
        '{"columns": {"job": 1}}',
        '{"columns": {"job": "a", "time": "b"}}',
        '{"columns": {"job": "a"}, "per": "day"}',
        '{"columns": {"job": "a"}, "version": 2}',
        '{"columns": {"job": "a"}, "setup_unit": []}',
    ],
)
def test_a_bad_mapping_file_is_refused(text):
    assert "mapping" in str(refusal(ColumnMapping.from_json, text))


def test_a_method_column_with_no_header_is_not_suggested_but_still_applies():
    text = "Teil,Anlage,Wert,Dauer,\nA,M1,x,4,Min/Part\n"
    mapping = request_for(text).suggestion
    assert routings(one_file("export.csv", text, mapping=mapping)) == {"A": [{"M1": 4 / 60}]}
