using System.Text;
using Meshwatt.Cli;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var interactive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
return App.Run(args, new Terminal(Console.Out, Console.Error, interactive ? () => Console.WindowWidth : null));
