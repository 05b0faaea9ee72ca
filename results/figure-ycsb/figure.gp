# Run `gnuplot figure.gp` in this folder to draw figure.dat again.
set encoding utf8
unset key
set grid ytics linetype 1 linecolor rgb "#e4e4e4"
set style fill transparent solid 0.3 border
set errorbars 0.7
# The gap that an error bar leaves at its centre; 0 would mean the default.
set pointintervalbox 0.02

do for [format in "svg pdf"] {
if (format eq "svg") {
    set terminal svg size 1320,468 font "sans,13" background "white" noenhanced
    marker_size = 0.85; title_font = ",15"; caption_font = ",11"
} else {
    set terminal pdfcairo size 13.2,4.68 font "sans,13" \
        dashlength 1.8 noenhanced
    marker_size = 0.7; title_font = ",15"; caption_font = ",11"
}
set output "figure.".format
name1 = "2pl"
set style line 1 linecolor rgb "#000000" pointtype 4 dashtype (8,4) linewidth 1.6 pointsize marker_size * 1
name2 = "light-lock"
set style line 2 linecolor rgb "#56a0d3" pointtype 8 dashtype (2,3) linewidth 1.6 pointsize marker_size * 1
name3 = "queue-lock"
set style line 3 linecolor rgb "#0060a8" pointtype 11 dashtype (10,3,2,3) linewidth 1.6 pointsize marker_size * 1
name4 = "group-lock"
set style line 4 linecolor rgb "#d55e00" pointtype 7 dashtype solid linewidth 1.6 pointsize marker_size * 1
name5 = "bamboo"
set style line 5 linecolor rgb "#009e73" pointtype 13 dashtype (14,4) linewidth 1.6 pointsize marker_size * 1.25
name6 = "aria"
set style line 6 linecolor rgb "#b8609a" pointtype 2 dashtype (4,3) linewidth 1.6 pointsize marker_size * 1
name7 = "no-wait"
set style line 7 linecolor rgb "#777777" pointtype 1 dashtype (8,3,2,3,2,3) linewidth 1.6 pointsize marker_size * 1
name8 = "wait-die"
set style line 8 linecolor rgb "#8a6d00" pointtype 10 dashtype (2,6) linewidth 1.6 pointsize marker_size * 1
name9 = "wound-wait"
set style line 9 linecolor rgb "#e69f00" pointtype 9 dashtype (6,7) linewidth 1.6 pointsize marker_size * 1
name10 = "silo"
set style line 10 linecolor rgb "#5b3a9e" pointtype 6 dashtype (14,3,4,3) linewidth 1.6 pointsize marker_size * 1
name11 = "tictoc"
set style line 11 linecolor rgb "#8b1a1a" pointtype 5 dashtype (2,3,2,8) linewidth 1.6 pointsize marker_size * 1
set multiplot

# Panel 1
unset label; unset arrow
set lmargin at screen 0.0636
set rmargin at screen 0.3167
set tmargin at screen 0.7821
set bmargin at screen 0.2265
set label "Measured here, no costs" center at screen 0.1902, 0.8162
set border 3; set tics; set tics out nomirror scale 0.5
set xlabel "Zipf skew θ"
set xrange [0.1684:1.0216]
unset logscale x
set xtics norotate center ("0.2" 0.2, "0.4" 0.4, "0.6" 0.6, "0.8" 0.8, "0.9" 0.9, "0.99" 0.99)
set ylabel "Throughput (transactions/s)"
set yrange [180.666667:3700510]
set logscale y
set ytics ("100" 100, "1k" 1000, "10k" 10000, "100k" 100000, "1M" 1000000, "10M" 10000000)
plot "figure.dat" index "panel1-2pl-e80051" using 1:2:3:4 with yerrorbars linecolor rgb "#000000" pointtype -1, \
     "figure.dat" index "panel1-2pl-e80051" using 1:2 with linespoints linestyle 1, \
     "figure.dat" index "panel1-light-lock-769c0f" using 1:2:3:4 with yerrorbars linecolor rgb "#56a0d3" pointtype -1, \
     "figure.dat" index "panel1-light-lock-769c0f" using 1:2 with linespoints linestyle 2, \
     "figure.dat" index "panel1-queue-lock-2957d1" using 1:2:3:4 with yerrorbars linecolor rgb "#0060a8" pointtype -1, \
     "figure.dat" index "panel1-queue-lock-2957d1" using 1:2 with linespoints linestyle 3, \
     "figure.dat" index "panel1-group-lock-b14367" using 1:2:3:4 with yerrorbars linecolor rgb "#d55e00" pointtype -1, \
     "figure.dat" index "panel1-group-lock-b14367" using 1:2 with linespoints linestyle 4, \
     "figure.dat" index "panel1-bamboo-c6b51e" using 1:2:3:4 with yerrorbars linecolor rgb "#009e73" pointtype -1, \
     "figure.dat" index "panel1-bamboo-c6b51e" using 1:2 with linespoints linestyle 5, \
     "figure.dat" index "panel1-aria-2927da" using 1:2:3:4 with yerrorbars linecolor rgb "#b8609a" pointtype -1, \
     "figure.dat" index "panel1-aria-2927da" using 1:2 with linespoints linestyle 6, \
     "figure.dat" index "panel1-no-wait-48c058" using 1:2:3:4 with yerrorbars linecolor rgb "#777777" pointtype -1, \
     "figure.dat" index "panel1-no-wait-48c058" using 1:2 with linespoints linestyle 7, \
     "figure.dat" index "panel1-wait-die-c20a9d" using 1:2:3:4 with yerrorbars linecolor rgb "#8a6d00" pointtype -1, \
     "figure.dat" index "panel1-wait-die-c20a9d" using 1:2 with linespoints linestyle 8, \
     "figure.dat" index "panel1-wound-wait-1b30fd" using 1:2:3:4 with yerrorbars linecolor rgb "#e69f00" pointtype -1, \
     "figure.dat" index "panel1-wound-wait-1b30fd" using 1:2 with linespoints linestyle 9, \
     "figure.dat" index "panel1-silo-0f1c13" using 1:2:3:4 with yerrorbars linecolor rgb "#5b3a9e" pointtype -1, \
     "figure.dat" index "panel1-silo-0f1c13" using 1:2 with linespoints linestyle 10, \
     "figure.dat" index "panel1-tictoc-c72d88" using 1:2:3:4 with yerrorbars linecolor rgb "#8b1a1a" pointtype -1, \
     "figure.dat" index "panel1-tictoc-c72d88" using 1:2 with linespoints linestyle 11

# Panel 2
unset label; unset arrow
set lmargin at screen 0.3970
set rmargin at screen 0.6500
set tmargin at screen 0.7821
set bmargin at screen 0.2265
set label "Measured here, the paper's costs" center at screen 0.5235, 0.8162
set border 3; set tics; set tics out nomirror scale 0.5
set xlabel "Zipf skew θ"
set xrange [0.1684:1.0216]
unset logscale x
set xtics norotate center ("0.2" 0.2, "0.4" 0.4, "0.6" 0.6, "0.8" 0.8, "0.9" 0.9, "0.99" 0.99)
set ylabel "Throughput (transactions/s)"
set yrange [180.666667:3700510]
set logscale y
set ytics ("100" 100, "1k" 1000, "10k" 10000, "100k" 100000, "1M" 1000000, "10M" 10000000)
plot "figure.dat" index "panel2-2pl-ff1107" using 1:2:3:4 with yerrorbars linecolor rgb "#000000" pointtype -1, \
     "figure.dat" index "panel2-2pl-ff1107" using 1:2 with linespoints linestyle 1, \
     "figure.dat" index "panel2-light-lock-1b6aee" using 1:2:3:4 with yerrorbars linecolor rgb "#56a0d3" pointtype -1, \
     "figure.dat" index "panel2-light-lock-1b6aee" using 1:2 with linespoints linestyle 2, \
     "figure.dat" index "panel2-queue-lock-bbe1b8" using 1:2:3:4 with yerrorbars linecolor rgb "#0060a8" pointtype -1, \
     "figure.dat" index "panel2-queue-lock-bbe1b8" using 1:2 with linespoints linestyle 3, \
     "figure.dat" index "panel2-group-lock-0fb761" using 1:2:3:4 with yerrorbars linecolor rgb "#d55e00" pointtype -1, \
     "figure.dat" index "panel2-group-lock-0fb761" using 1:2 with linespoints linestyle 4, \
     "figure.dat" index "panel2-bamboo-17427e" using 1:2:3:4 with yerrorbars linecolor rgb "#009e73" pointtype -1, \
     "figure.dat" index "panel2-bamboo-17427e" using 1:2 with linespoints linestyle 5, \
     "figure.dat" index "panel2-aria-c88a80" using 1:2:3:4 with yerrorbars linecolor rgb "#b8609a" pointtype -1, \
     "figure.dat" index "panel2-aria-c88a80" using 1:2 with linespoints linestyle 6, \
     "figure.dat" index "panel2-no-wait-6bafd1" using 1:2:3:4 with yerrorbars linecolor rgb "#777777" pointtype -1, \
     "figure.dat" index "panel2-no-wait-6bafd1" using 1:2 with linespoints linestyle 7, \
     "figure.dat" index "panel2-wait-die-8e691b" using 1:2:3:4 with yerrorbars linecolor rgb "#8a6d00" pointtype -1, \
     "figure.dat" index "panel2-wait-die-8e691b" using 1:2 with linespoints linestyle 8, \
     "figure.dat" index "panel2-wound-wait-af1b95" using 1:2:3:4 with yerrorbars linecolor rgb "#e69f00" pointtype -1, \
     "figure.dat" index "panel2-wound-wait-af1b95" using 1:2 with linespoints linestyle 9, \
     "figure.dat" index "panel2-silo-cf1360" using 1:2:3:4 with yerrorbars linecolor rgb "#5b3a9e" pointtype -1, \
     "figure.dat" index "panel2-silo-cf1360" using 1:2 with linespoints linestyle 10, \
     "figure.dat" index "panel2-tictoc-604454" using 1:2:3:4 with yerrorbars linecolor rgb "#8b1a1a" pointtype -1, \
     "figure.dat" index "panel2-tictoc-604454" using 1:2 with linespoints linestyle 11

# Panel 3
unset label; unset arrow
set lmargin at screen 0.7303
set rmargin at screen 0.9833
set tmargin at screen 0.7821
set bmargin at screen 0.2265
set label "Simulated: 80 cores, paper profile" center at screen 0.8568, 0.8162
set border 3; set tics; set tics out nomirror scale 0.5
set xlabel "Zipf skew θ"
set xrange [0.1684:1.0216]
unset logscale x
set xtics norotate center ("0.2" 0.2, "0.4" 0.4, "0.6" 0.6, "0.8" 0.8, "0.9" 0.9, "0.99" 0.99)
set ylabel "Throughput (transactions/s)"
set yrange [180.666667:3700510]
set logscale y
set ytics ("100" 100, "1k" 1000, "10k" 10000, "100k" 100000, "1M" 1000000, "10M" 10000000)
plot "figure.dat" index "panel3-2pl-40cba6" using 1:2:3:4 with yerrorbars linecolor rgb "#000000" pointtype -1, \
     "figure.dat" index "panel3-2pl-40cba6" using 1:2 with linespoints linestyle 1, \
     "figure.dat" index "panel3-light-lock-e2ebdd" using 1:2:3:4 with yerrorbars linecolor rgb "#56a0d3" pointtype -1, \
     "figure.dat" index "panel3-light-lock-e2ebdd" using 1:2 with linespoints linestyle 2, \
     "figure.dat" index "panel3-queue-lock-adea3c" using 1:2:3:4 with yerrorbars linecolor rgb "#0060a8" pointtype -1, \
     "figure.dat" index "panel3-queue-lock-adea3c" using 1:2 with linespoints linestyle 3, \
     "figure.dat" index "panel3-group-lock-c651c7" using 1:2:3:4 with yerrorbars linecolor rgb "#d55e00" pointtype -1, \
     "figure.dat" index "panel3-group-lock-c651c7" using 1:2 with linespoints linestyle 4, \
     "figure.dat" index "panel3-bamboo-63a565" using 1:2:3:4 with yerrorbars linecolor rgb "#009e73" pointtype -1, \
     "figure.dat" index "panel3-bamboo-63a565" using 1:2 with linespoints linestyle 5, \
     "figure.dat" index "panel3-aria-cb815a" using 1:2:3:4 with yerrorbars linecolor rgb "#b8609a" pointtype -1, \
     "figure.dat" index "panel3-aria-cb815a" using 1:2 with linespoints linestyle 6, \
     "figure.dat" index "panel3-no-wait-64618d" using 1:2:3:4 with yerrorbars linecolor rgb "#777777" pointtype -1, \
     "figure.dat" index "panel3-no-wait-64618d" using 1:2 with linespoints linestyle 7, \
     "figure.dat" index "panel3-wait-die-a3ecae" using 1:2:3:4 with yerrorbars linecolor rgb "#8a6d00" pointtype -1, \
     "figure.dat" index "panel3-wait-die-a3ecae" using 1:2 with linespoints linestyle 8, \
     "figure.dat" index "panel3-wound-wait-a94a96" using 1:2:3:4 with yerrorbars linecolor rgb "#e69f00" pointtype -1, \
     "figure.dat" index "panel3-wound-wait-a94a96" using 1:2 with linespoints linestyle 9, \
     "figure.dat" index "panel3-silo-e96fce" using 1:2:3:4 with yerrorbars linecolor rgb "#5b3a9e" pointtype -1, \
     "figure.dat" index "panel3-silo-e96fce" using 1:2 with linespoints linestyle 10, \
     "figure.dat" index "panel3-tictoc-adf8cc" using 1:2:3:4 with yerrorbars linecolor rgb "#8b1a1a" pointtype -1, \
     "figure.dat" index "panel3-tictoc-adf8cc" using 1:2 with linespoints linestyle 11

# Title, caption and legend
unset border; unset tics; unset xlabel; unset ylabel; unset logscale; unset label; unset arrow
set label "Eleven protocols on YCSB, over skew" center at screen 0.5000, 0.9701 font title_font
set label "Settings: workload ycsb, mix dbx1000, rows 100000, clients 64, txn-length 16, write-ratio 0.5, theta 0.2/0.4/0.6/0.8/0.9/0.99, isolation serializable, deadlock-detector inline/background, hot-threshold 4,\nbatch-size 10, batch-mode dynamic. Measured: threads 2, emulate-cores 80, profile paper. Simulated: simulate-cores 80, profile paper. Means of 3 runs; bars span them." center font caption_font at screen 0.5000, 0.0726
set arrow from screen 0.1803, 0.9231 to screen 0.2136, 0.9231 nohead linestyle 1
set label "" at screen 0.1970, 0.9231 point linestyle 1 front
set label name1 at screen 0.2182, 0.9231
set arrow from screen 0.2894, 0.9231 to screen 0.3227, 0.9231 nohead linestyle 2
set label "" at screen 0.3061, 0.9231 point linestyle 2 front
set label name2 at screen 0.3273, 0.9231
set arrow from screen 0.3985, 0.9231 to screen 0.4318, 0.9231 nohead linestyle 3
set label "" at screen 0.4152, 0.9231 point linestyle 3 front
set label name3 at screen 0.4364, 0.9231
set arrow from screen 0.5076, 0.9231 to screen 0.5409, 0.9231 nohead linestyle 4
set label "" at screen 0.5242, 0.9231 point linestyle 4 front
set label name4 at screen 0.5455, 0.9231
set arrow from screen 0.6167, 0.9231 to screen 0.6500, 0.9231 nohead linestyle 5
set label "" at screen 0.6333, 0.9231 point linestyle 5 front
set label name5 at screen 0.6545, 0.9231
set arrow from screen 0.7258, 0.9231 to screen 0.7591, 0.9231 nohead linestyle 6
set label "" at screen 0.7424, 0.9231 point linestyle 6 front
set label name6 at screen 0.7636, 0.9231
set arrow from screen 0.1803, 0.8846 to screen 0.2136, 0.8846 nohead linestyle 7
set label "" at screen 0.1970, 0.8846 point linestyle 7 front
set label name7 at screen 0.2182, 0.8846
set arrow from screen 0.2894, 0.8846 to screen 0.3227, 0.8846 nohead linestyle 8
set label "" at screen 0.3061, 0.8846 point linestyle 8 front
set label name8 at screen 0.3273, 0.8846
set arrow from screen 0.3985, 0.8846 to screen 0.4318, 0.8846 nohead linestyle 9
set label "" at screen 0.4152, 0.8846 point linestyle 9 front
set label name9 at screen 0.4364, 0.8846
set arrow from screen 0.5076, 0.8846 to screen 0.5409, 0.8846 nohead linestyle 10
set label "" at screen 0.5242, 0.8846 point linestyle 10 front
set label name10 at screen 0.5455, 0.8846
set arrow from screen 0.6167, 0.8846 to screen 0.6500, 0.8846 nohead linestyle 11
set label "" at screen 0.6333, 0.8846 point linestyle 11 front
set label name11 at screen 0.6545, 0.8846
plot [0:1] [0:1] 2 notitle
unset arrow
unset multiplot
unset output
}
# Once edited, this script is kept. Checksum as generated: 18fdfac671ee5d2e
