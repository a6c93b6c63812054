using System.Text;
using Meshwatt.Cli;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var output = StandardOutput.Reserve();
var interactive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
return App.Run(args, new Terminal(output, Console.Error, interactive ? () => Console.WindowWidth : null));
