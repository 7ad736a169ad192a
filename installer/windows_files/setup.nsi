; The installer. It writes only in the user's own folders and registry, so needs no administrator.
!include common.nsh
SetCompressor /SOLID lzma
!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\${NAME}"
!define KIND "GasCalcDesktop.Job"
!define CLASS "Software\Classes\${KIND}"
!define SUFFIX "Software\Classes\.gascalc"
!define ICON "$INSTDIR\gascalc.ico"
!define PROMPT "GasCalc command line"

VIAddVersionKey FileDescription "${TITLE} Setup"
BrandingText "${TITLE} ${VERSION}"
InstallDir "$LOCALAPPDATA\Programs\${TITLE}"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation

!define MUI_ICON "${PROGRAM}/gascalc.ico"
!define MUI_UNICON "${PROGRAM}/gascalc.ico"
!define MUI_WELCOMEPAGE_TEXT "This installs ${TITLE} ${VERSION} for you alone, in place of any \
  older copy. It needs no administrator.$\n$\nIt is free software under the MIT licence, with no \
  warranty. It uses Qt under the LGPL. The terms are in its folder, under licences."
!define MUI_FINISHPAGE_RUN "$INSTDIR\${NAME}.exe"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes ${TITLE}. Your jobs and settings stay."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Refuse text
  MessageBox MB_ICONSTOP "${text}" /SD IDOK
  SetErrorLevel 2
  Abort "${text}"
!macroend

; Windows lets nobody write to a program that is running.
!macro WaitUntilClosed path
  ${DoWhile} ${FileExists} "${path}"
    ClearErrors
    FileOpen $1 "${path}" a
    ${IfNot} ${Errors}
      FileClose $1
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL "${TITLE} is running. Save your job and close it." \
        /SD IDCANCEL IDCANCEL`
      SetErrorLevel 2
      Abort "Nothing was changed."
    ${EndIf}
  ${Loop}
!macroend

!macro AnnounceAssociations
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
  ${IfNot} ${RunningX64}
  ${OrIfNot} ${AtLeastWin10}
    !insertmacro Refuse "${TITLE} needs 64-bit Windows 10 or later."
  ${EndIf}
FunctionEnd

Section
  ; Before an older copy goes, that the new one can be written.
  CreateDirectory "$INSTDIR"
  ClearErrors
  GetTempFileName $0 "$INSTDIR"
  ${If} ${Errors}
    !insertmacro Refuse "You cannot write to $INSTDIR. Choose a folder of your own."
  ${EndIf}
  Delete "$0"

  ; Only an older copy's own uninstaller knows its files.
  ReadRegStr $0 HKCU "${ENTRY}" InstallLocation
  ${If} $0 != ""
  ${AndIf} ${FileExists} "$0\uninstall.exe"
    !insertmacro WaitUntilClosed "$0\pythonw.exe"
    !insertmacro WaitUntilClosed "$0\python.exe"
    DetailPrint "Removing the older copy"
    StrCpy $1 1
    ExecWait '"$0\uninstall.exe" /S _?=$0' $1
    ${If} $1 != 0
      !insertmacro Refuse "The older copy in $0 could not be removed. Uninstall it first."
    ${EndIf}
    Delete "$0\uninstall.exe"
    RMDir "$0"
  ${EndIf}
  ${If} ${FileExists} "$INSTDIR\python.exe"
  ${AndIfNot} ${FileExists} "$INSTDIR\gascalc.exe"
    !insertmacro Refuse "$INSTDIR holds another Python. Choose an empty folder."
  ${EndIf}

  ; The uninstaller comes first, so that an installation that is cut short can be removed.
  SetOutPath "$INSTDIR"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  WriteRegStr HKCU "${ENTRY}" DisplayName "${TITLE}"
  WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" DisplayIcon "${ICON}"
  WriteRegStr HKCU "${ENTRY}" Publisher "The ${TITLE} project"
  WriteRegStr HKCU "${ENTRY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${ENTRY}" EstimatedSize ${SIZE}
  WriteRegDWORD HKCU "${ENTRY}" NoModify 1
  WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
  File /r "${PROGRAM}\*"

  WriteRegStr HKCU "${SUFFIX}" "" "${KIND}"
  WriteRegStr HKCU "${CLASS}" "" "GasCalc job"
  WriteRegStr HKCU "${CLASS}\DefaultIcon" "" "${ICON}"
  WriteRegStr HKCU "${CLASS}\shell\open\command" "" '"$INSTDIR\${NAME}.exe" "%1"'
  !insertmacro AnnounceAssociations

  ; To the process that owns the window, so that pinning it to the taskbar works.
  CreateShortcut /NoWorkingDir "$SMPROGRAMS\${TITLE}.lnk" "$INSTDIR\pythonw.exe" \
    "-m gascalc_desktop" "${ICON}"
  SetOutPath "$DOCUMENTS"  ; where the prompt starts
  CreateShortcut "$SMPROGRAMS\${PROMPT}.lnk" "$INSTDIR\command-prompt.cmd"
SectionEnd

Section Uninstall
  !insertmacro WaitUntilClosed "$INSTDIR\pythonw.exe"
  !insertmacro WaitUntilClosed "$INSTDIR\python.exe"
  !include "${REMOVAL}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\${TITLE}.lnk"
  Delete "$SMPROGRAMS\${PROMPT}.lnk"

  ReadRegStr $0 HKCU "${SUFFIX}" ""
  ${If} $0 == "${KIND}"  ; unless another program has taken it since
    DeleteRegValue HKCU "${SUFFIX}" ""
    DeleteRegKey /ifempty HKCU "${SUFFIX}"
  ${EndIf}
  DeleteRegKey HKCU "${CLASS}"
  DeleteRegKey HKCU "${ENTRY}"
  !insertmacro AnnounceAssociations
SectionEnd
