// What MATLAB has and this language leaves out, so that a pasted script is told so by name.

const REASONS: readonly (readonly [names: string, advice: string])[] = [
  ['global persistent', 'Pass the value to the function as an argument.'],
  ['eval evalc evalin assignin inputname', 'Use a function handle, or a struct with s.(name).'],
  [
    'load save fopen fclose fread fwrite fscanf fgetl csvread csvwrite dlmread dlmwrite readmatrix ' +
      'writematrix readtable xlsread importdata run addpath cd dir system unix dos webread urlread',
    'A notebook reaches no files or network. Drop a data file on the page to bring it in as text.',
  ],
  ['input keyboard ginput menu uicontrol waitbar', 'Use slider, select or toggle.'],
  ['classdef properties methods arguments spmd', 'Use structs and plain functions.'],
  ['unwind_protect unwind_protect_cleanup end_unwind_protect onCleanup', 'Use try and catch.'],
  ['containers dictionary table timetable categorical', 'Use a struct or a cell array.'],
  ['single int8 int16 int32 int64 uint8 uint16 uint32 uint64', 'Every number is a double.'],
  ['syms sym vpa subs ilaplace laplace', "There is no symbolic algebra; s = tf('s') gives models."],
  ['plot3 surf mesh surfc meshc scatter3 quiver3 polarplot polar', 'Plots have two straight axes.'],
  ['regexp regexpi regexprep', 'Use strfind, strrep or strsplit.'],
  ['datetime datestr datenum now clock date', 'A notebook gives the same result at any time.'],
  ['sim simulink open_system', 'There is no Simulink. Use lsim or ode45.'],
  [
    'cvx_begin cvx_end setlmis lmivar lmiterm getlmis feasp mincx',
    'Write LMIs with sdpvar and optimize.',
  ],
  ['binvar intvar optimizer uncertain sos', 'optimize solves convex problems in real variables.'],
];

export function whyUnsupported(name: string): string | undefined {
  const reason = REASONS.find(([names]) => names.split(' ').includes(name));
  return reason && `${name} is not supported. ${reason[1]}`;
}
