; Installs for one user, without administrator rights. bundle/installer.py gives the names in capitals.
Target ${TARGET}
RequestExecutionLevel user
SetCompressor /SOLID lzma
ManifestDPIAware true
!include LogicLib.nsh
!include MUI2.nsh

!define PROGRAM "$INSTDIR\shieldlab.exe"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\ShieldLab"
!define CLASSES "Software\Classes"
!define TYPE "ShieldLab.Scenario"
!define STILL_OPEN 3 ; the exit status when ShieldLab is running

Name "ShieldLab"
BrandingText "ShieldLab ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\ShieldLab"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "ShieldLab"
VIAddVersionKey FileDescription "ShieldLab setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright ""

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_DIRECTORYPAGE_TEXT_TOP "ShieldLab is installed for you alone, and needs no administrator. \
    An older version is replaced; your scenarios and settings stay."
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!define MUI_FINISHPAGE_TEXT "ShieldLab is in the Start menu, and a double-click opens its scenarios."
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes the program. Your scenarios and settings stay."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A running program cannot be opened for writing, and half of it would be left behind.
!macro WAIT_FOR FILE
    ${DoWhile} ${FileExists} "${FILE}"
        ClearErrors
        FileOpen $0 "${FILE}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Close ShieldLab first." /SD IDCANCEL IDCANCEL`
            SetErrorLevel ${STILL_OPEN}
            Quit
        ${EndIf}
    ${Loop}
!macroend

!macro WAIT_UNTIL_CLOSED FOLDER
    !insertmacro WAIT_FOR "${FOLDER}\shieldlab.exe"
    !insertmacro WAIT_FOR "${FOLDER}\shieldlab-cli.exe"
!macroend

!macro TELL_EXPLORER
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
    ; Before the old version goes, make sure that the new one has somewhere to live.
    ClearErrors
    SetOutPath "$INSTDIR"
    GetTempFileName $2 "$INSTDIR"
    ${If} ${Errors}
        Abort "This folder cannot be written to. Choose another."
    ${EndIf}
    Delete $2

    ; The older version's own uninstaller knows its files.
    ReadRegStr $1 HKCU "${ENTRY}" InstallLocation
    ${If} $1 != ""
    ${AndIf} ${FileExists} "$1\uninstall.exe"
        !insertmacro WAIT_UNTIL_CLOSED "$1"
        ExecWait '"$1\uninstall.exe" /S _?=$1'
        Delete "$1\uninstall.exe"
        RMDir "$1"
    ${EndIf}
    !insertmacro WAIT_UNTIL_CLOSED "$INSTDIR"

    SetOutPath "$INSTDIR"
    File /r "${CONTENTS}"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    CreateShortcut "$SMPROGRAMS\ShieldLab.lnk" "${PROGRAM}"

    WriteRegStr HKCU "${CLASSES}\${SUFFIX}" "" "${TYPE}"
    WriteRegStr HKCU "${CLASSES}\${TYPE}" "" "ShieldLab scenario"
    WriteRegStr HKCU "${CLASSES}\${TYPE}\DefaultIcon" "" '"${PROGRAM}",0'
    WriteRegStr HKCU "${CLASSES}\${TYPE}\shell\open\command" "" '"${PROGRAM}" "%1"'
    !insertmacro TELL_EXPLORER

    WriteRegStr HKCU "${ENTRY}" DisplayName "ShieldLab"
    WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${ENTRY}" DisplayIcon "${PROGRAM}"
    WriteRegStr HKCU "${ENTRY}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${ENTRY}" EstimatedSize ${KILOBYTES}
    WriteRegDWORD HKCU "${ENTRY}" NoModify 1
    WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
SectionEnd

Section Uninstall
    !insertmacro WAIT_UNTIL_CLOSED "$INSTDIR"
    ; File by file, as people save scenarios beside the program too.
    !include /CHARSET=UTF8 "${REMOVALS}"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\ShieldLab.lnk"

    ReadRegStr $0 HKCU "${CLASSES}\${SUFFIX}" ""
    ${If} $0 == "${TYPE}"
        DeleteRegKey HKCU "${CLASSES}\${SUFFIX}"
    ${EndIf}
    DeleteRegKey HKCU "${CLASSES}\${TYPE}"
    DeleteRegKey HKCU "${ENTRY}"
    !insertmacro TELL_EXPLORER
SectionEnd
