"""Getting a sheet or the job out: PDF, print, preview, spreadsheet and clipboard."""

from pathlib import Path

from PySide6.QtCore import QMarginsF, QSettings
from PySide6.QtGui import QGuiApplication, QPageSize
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QMainWindow

from gascalc_desktop.project import answers
from gascalc_desktop.report import printing
from gascalc_desktop.report.contents import Report, job_report
from gascalc_desktop.tables import exporting
from gascalc_desktop.tables.sheets import worksheets_of
from gascalc_desktop.ui.dialogs import prompts
from gascalc_desktop.ui.document import Document

SPREADSHEETS = {".xlsx": "Excel workbook", ".csv": "CSV"}


def paper() -> str:
    chosen = str(QSettings().value("paper", ""))
    return chosen if chosen in printing.PAPERS else printing.local_paper()


def say_written(window: QMainWindow, path: Path) -> None:
    window.statusBar().showMessage(f"Written: {path}", 8000)


def _report(document: Document, whole_job: bool) -> Report:
    sheets = document.job.sheets if whole_job or document.sheet is None else (document.sheet,)
    return job_report(document.job, sheets)


def export_pdf(window: QMainWindow, document: Document, whole_job: bool = False) -> None:
    name = document.name if whole_job or document.sheet is None else document.sheet.name
    if path := prompts.path_to_save(window, name, {".pdf": "PDF"}):
        with prompts.reporting_errors(window):
            printing.write_pdf(_report(document, whole_job), path, paper())
            say_written(window, path)


def _printer() -> QPrinter:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPageSize(QPageSize(printing.PAPERS[paper()]))
    printer.setPageMargins(QMarginsF())
    return printer


def _print(window: QMainWindow, report: Report, printer: QPrinter) -> None:
    printer.setFullPage(True)  # the report keeps its own margins
    ranges = printer.pageRanges()
    with prompts.reporting_errors(window):
        printing.paint(report, printer, lambda page: ranges.isEmpty() or ranges.contains(page))


def preview(window: QMainWindow, document: Document, whole_job: bool = False) -> None:
    report, printer = _report(document, whole_job), _printer()
    dialog = QPrintPreviewDialog(printer, window)
    dialog.setWindowTitle("Preview")
    dialog.resize(min(900, window.width()), window.height())
    dialog.paintRequested.connect(lambda target: _print(window, report, target))
    dialog.exec()
    dialog.setParent(None)  # it must go before its printer does


def print_report(window: QMainWindow, document: Document, whole_job: bool = False) -> None:
    printer = _printer()
    dialog = QPrintDialog(printer, window)
    if dialog.exec():
        _print(window, _report(document, whole_job), printer)
    dialog.setParent(None)


def export_tables(window: QMainWindow, document: Document) -> None:
    sheet = document.sheet
    if sheet and (path := prompts.path_to_save(window, sheet.name, SPREADSHEETS)):
        with prompts.reporting_errors(window):
            exporting.write_file(path, worksheets_of(answers.summary_of(document.job, sheet)))
            say_written(window, path)


def copy_sheet(window: QMainWindow, document: Document) -> None:
    if sheet := document.sheet:
        sheets = worksheets_of(answers.summary_of(document.job, sheet))
        QGuiApplication.clipboard().setText(exporting.clipboard_text(sheets))
        window.statusBar().showMessage("The sheet is on the clipboard.", 4000)
