@echo off
rem Runs viewsmith from an unpacked archive. It needs only Java 17 or later.
setlocal
set "VIEWSMITH_JAVA=java"
if defined JAVA_HOME set "VIEWSMITH_JAVA=%JAVA_HOME%\bin\java"
"%VIEWSMITH_JAVA%" %JAVA_OPTS% -cp "%~dp0..\lib\*;%~dp0..\lib\win\*" dev.viewsmith.cli.Main %*
exit /b %ERRORLEVEL%
