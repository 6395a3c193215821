@echo off
rem Runs TpopT from its unpacked archive. JAVA_OPTS goes to the JVM.
setlocal
set "TPOPT_HOME=%~dp0.."
set "TPOPT_JAVA=java.exe"
if defined JAVA_HOME set "TPOPT_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if exist "%TPOPT_JAVA%" goto run
if not defined JAVA_HOME where /q java.exe && goto run
echo tpopt: Java was not found. Install Java 17 or later, or set JAVA_HOME. 1>&2
exit /b 1

:run
set "TPOPT_MORE="
if "%~1"=="detect" set TPOPT_MORE="@%TPOPT_HOME%\conf\detect.options"
if "%~1"=="scan" set TPOPT_MORE="@%TPOPT_HOME%\conf\scan.options"
"%TPOPT_JAVA%" "@%TPOPT_HOME%\conf\jvm.options" %TPOPT_MORE% %JAVA_OPTS% --module-path "%TPOPT_HOME%\lib" --module org.tpopt.cli/org.tpopt.cli.Main %*
exit /b %ERRORLEVEL%
