import openpyxl
import pypdf
from PySide6.QtWidgets import QFileDialog

from lumberviz.gui.io.bill_dialog import ask_for_bill
from tests.jobs import small_job


def test_a_bill_by_the_hour_waits_for_its_hours(user, tmp_path):
    user.file = tmp_path / "bill.xlsx"
    ask_for_bill(user.workspace, small_job())
    dialog = user.dialog()
    assert "388.85" in dialog.total.text()
    user.choose(dialog.per, "hour")
    user.choose(dialog.kind, "xlsx")
    dialog.rate.setText("85")
    user.press("Export…", dialog)
    assert dialog.error.text() == "A bill by the hour needs the hours."
    dialog.hours.setText("2 1/4")
    user.press("Export…", dialog)
    assert list(openpyxl.load_workbook(user.file)["Bill"].values)[-1][-1] == 191.25
    ask_for_bill(user.workspace, small_job())
    assert user.dialog().rate.text() == "85"
    user.dialog().reject()


def test_a_bill_without_its_prices_is_a_delivery_note(user, tmp_path):
    user.file = tmp_path / "bill.pdf"
    ask_for_bill(user.workspace, small_job())
    user.press("Export…", user.dialog())
    user.dialog().switches["prices"].click()
    user.press("Export…", user.dialog())
    text = pypdf.PdfReader(user.file).pages[0].extract_text()
    assert "Delivery note" in text
    assert "77.77" not in text


def test_a_workbook_can_be_saved_without_prices(user, tmp_path, monkeypatch):
    def choose(*arguments):
        offered = arguments[-1].split(";;")
        return str(tmp_path / "job"), next(own for own in offered if "without prices" in own)

    monkeypatch.setattr(QFileDialog, "getSaveFileName", choose)
    user.workspace.wants_saved.emit("job", small_job())
    user.wait()
    header = next(openpyxl.load_workbook(tmp_path / "job.xlsx")["Order"].values)
    assert "made" in header
    assert "value" not in header
