using System.Reflection;

[assembly: AssemblyTitle("Bfdn.DeviceTests")]
[assembly: AssemblyVersion("0.2.0.0")]
