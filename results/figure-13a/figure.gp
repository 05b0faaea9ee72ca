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
    set terminal svg size 1320,842 font "sans,13" background "white" noenhanced
    marker_size = 0.85; title_font = ",15"; caption_font = ",11"
} else {
    set terminal pdfcairo size 13.2,8.42 font "sans,13" \
        dashlength 1.8 noenhanced
    marker_size = 0.7; title_font = ",15"; caption_font = ",11"
}
set output "figure.".format
name1 = "FIT-512"
set style line 1 linecolor rgb "#d55e00" pointtype 7 dashtype solid linewidth 1.6 pointsize marker_size * 1
name2 = "HU-512"
set style line 2 linecolor rgb "#009e73" pointtype 13 dashtype (14,4) linewidth 1.6 pointsize marker_size * 1.25
name3 = "HRW-512"
set style line 3 linecolor rgb "#0060a8" pointtype 11 dashtype (10,3,2,3) linewidth 1.6 pointsize marker_size * 1
name4 = "FIT-32"
set style line 4 linecolor rgb "#d55e00" pointtype 12 dashtype (8,4) linewidth 1.6 pointsize marker_size * 1.1
name5 = "HU-32"
set style line 5 linecolor rgb "#009e73" pointtype 3 dashtype solid linewidth 1.6 pointsize marker_size * 1
name6 = "HRW-32"
set style line 6 linecolor rgb "#0060a8" pointtype 14 dashtype solid linewidth 1.6 pointsize marker_size * 1
set multiplot

# Panel 1
unset label; unset arrow
set lmargin at screen 0.0636
set rmargin at screen 0.3167
set tmargin at screen 0.8789
set bmargin at screen 0.5701
set label "Published (Wang et al.)" center at screen 0.1902, 0.8979
set border 3; set tics; set tics out nomirror scale 0.5
set xlabel "Batch size"
set xrange [0.801069878:319.572621]
set logscale x
set xtics norotate center ("1" 1, "4" 4, "16" 16, "64" 64, "256" 256)
set ylabel "Throughput (transactions/s)"
set yrange [744.82:31318.545]
set logscale y
set ytics ("100" 100, "200" 200, "500" 500, "1k" 1000, "2k" 2000, "5k" 5000, "10k" 10000, "20k" 20000, "50k" 50000, "100k" 100000, "200k" 200000, "500k" 500000)
plot "figure.dat" index "panel1-FIT-512-db72b5" using 1:2 with linespoints linestyle 1, \
     "figure.dat" index "panel1-HU-512-544e20" using 1:2 with linespoints linestyle 2, \
     "figure.dat" index "panel1-HRW-512-bc96ed" using 1:2 with linespoints linestyle 3, \
     "figure.dat" index "panel1-FIT-32-872f2d" using 1:2 with linespoints linestyle 4, \
     "figure.dat" index "panel1-HU-32-45f0d6" using 1:2 with linespoints linestyle 5, \
     "figure.dat" index "panel1-HRW-32-4a1e5b" using 1:2 with linespoints linestyle 6

# Panel 2
unset label; unset arrow
set lmargin at screen 0.3970
set rmargin at screen 0.6500
set tmargin at screen 0.8789
set bmargin at screen 0.5701
set label "Measured here, handover=commit" center at screen 0.5235, 0.8979
set border 3; set tics; set tics out nomirror scale 0.5
set xlabel "Batch size"
set xrange [0.801069878:319.572621]
set logscale x
set xtics norotate center ("1" 1, "4" 4, "16" 16, "64" 64, "256" 256)
set ylabel "Throughput (transactions/s)"
set yrange [461.333333:1662720]
set logscale y
set ytics ("100" 100, "1k" 1000, "10k" 10000, "100k" 100000, "1M" 1000000, "10M" 10000000)
plot "figure.dat" index "panel2-FIT-512-b2068a" using 1:2:3:4 with yerrorbars linecolor rgb "#d55e00" pointtype -1, \
     "figure.dat" index "panel2-FIT-512-b2068a" using 1:2 with linespoints linestyle 1, \
     "figure.dat" index "panel2-HRW-512-69617d" using 1:2:3:4 with yerrorbars linecolor rgb "#0060a8" pointtype -1, \
     "figure.dat" index "panel2-HRW-512-69617d" using 1:2 with linespoints linestyle 3, \
     "figure.dat" index "panel2-HU-512-489809" using 1:2:3:4 with yerrorbars linecolor rgb "#009e73" pointtype -1, \
     "figure.dat" index "panel2-HU-512-489809" using 1:2 with linespoints linestyle 2, \
     "figure.dat" index "panel2-FIT-32-14d9b7" using 1:2:3:4 with yerrorbars linecolor rgb "#d55e00" pointtype -1, \
     "figure.dat" index "panel2-FIT-32-14d9b7" using 1:2 with linespoints linestyle 4, \
     "figure.dat" index "panel2-HRW-32-331ba3" using 1:2:3:4 with yerrorbars linecolor rgb "#0060a8" pointtype -1, \
     "figure.dat" index "panel2-HRW-32-331ba3" using 1:2 with linespoints linestyle 6, \
     "figure.dat" index "panel2-HU-32-1a5738" using 1:2:3:4 with yerrorbars linecolor rgb "#009e73" pointtype -1, \
     "figure.dat" index "panel2-HU-32-1a5738" using 1:2 with linespoints linestyle 5

# Panel 3
unset label; unset arrow
set lmargin at screen 0.7303
set rmargin at screen 0.9833
set tmargin at screen 0.8789
set bmargin at screen 0.5701
set label "Simulated: 80 cores, paper profile,\nhandover=commit" center at screen 0.8568, 0.9192
set border 3; set tics; set tics out nomirror scale 0.5
set xlabel "Batch size"
set xrange [0.801069878:319.572621]
set logscale x
set xtics norotate center ("1" 1, "4" 4, "16" 16, "64" 64, "256" 256)
set ylabel "Throughput (transactions/s)"
set yrange [448.666667:46116.666]
set logscale y
set ytics ("100" 100, "200" 200, "500" 500, "1k" 1000, "2k" 2000, "5k" 5000, "10k" 10000, "20k" 20000, "50k" 50000, "100k" 100000, "200k" 200000, "500k" 500000)
plot "figure.dat" index "panel3-FIT-512-61e873" using 1:2:3:4 with yerrorbars linecolor rgb "#d55e00" pointtype -1, \
     "figure.dat" index "panel3-FIT-512-61e873" using 1:2 with linespoints linestyle 1, \
     "figure.dat" index "panel3-HRW-512-a940da" using 1:2:3:4 with yerrorbars linecolor rgb "#0060a8" pointtype -1, \
     "figure.dat" index "panel3-HRW-512-a940da" using 1:2 with linespoints linestyle 3, \
     "figure.dat" index "panel3-HU-512-2771f4" using 1:2:3:4 with yerrorbars linecolor rgb "#009e73" pointtype -1, \
     "figure.dat" index "panel3-HU-512-2771f4" using 1:2 with linespoints linestyle 2, \
     "figure.dat" index "panel3-FIT-32-abb79f" using 1:2:3:4 with yerrorbars linecolor rgb "#d55e00" pointtype -1, \
     "figure.dat" index "panel3-FIT-32-abb79f" using 1:2 with linespoints linestyle 4, \
     "figure.dat" index "panel3-HRW-32-65e559" using 1:2:3:4 with yerrorbars linecolor rgb "#0060a8" pointtype -1, \
     "figure.dat" index "panel3-HRW-32-65e559" using 1:2 with linespoints linestyle 6, \
     "figure.dat" index "panel3-HU-32-cd2563" using 1:2:3:4 with yerrorbars linecolor rgb "#009e73" pointtype -1, \
     "figure.dat" index "panel3-HU-32-cd2563" using 1:2 with linespoints linestyle 5

# Panel 4
unset label; unset arrow
set lmargin at screen 0.0636
set rmargin at screen 0.3167
set tmargin at screen 0.4347
set bmargin at screen 0.1259
set label "Published (Wang et al.)" center at screen 0.1902, 0.4537
set border 3; set tics; set tics out nomirror scale 0.5
set xlabel "Batch size"
set xrange [0.801069878:319.572621]
set logscale x
set xtics norotate center ("1" 1, "4" 4, "16" 16, "64" 64, "256" 256)
set ylabel "Throughput (transactions/s)"
set yrange [744.82:31318.545]
set logscale y
set ytics ("100" 100, "200" 200, "500" 500, "1k" 1000, "2k" 2000, "5k" 5000, "10k" 10000, "20k" 20000, "50k" 50000, "100k" 100000, "200k" 200000, "500k" 500000)
plot "figure.dat" index "panel4-FIT-512-db72b5" using 1:2 with linespoints linestyle 1, \
     "figure.dat" index "panel4-HU-512-544e20" using 1:2 with linespoints linestyle 2, \
     "figure.dat" index "panel4-HRW-512-bc96ed" using 1:2 with linespoints linestyle 3, \
     "figure.dat" index "panel4-FIT-32-872f2d" using 1:2 with linespoints linestyle 4, \
     "figure.dat" index "panel4-HU-32-45f0d6" using 1:2 with linespoints linestyle 5, \
     "figure.dat" index "panel4-HRW-32-4a1e5b" using 1:2 with linespoints linestyle 6

# Panel 5
unset label; unset arrow
set lmargin at screen 0.3970
set rmargin at screen 0.6500
set tmargin at screen 0.4347
set bmargin at screen 0.1259
set label "Measured here, handover=durable" center at screen 0.5235, 0.4537
set border 3; set tics; set tics out nomirror scale 0.5
set xlabel "Batch size"
set xrange [0.801069878:319.572621]
set logscale x
set xtics norotate center ("1" 1, "4" 4, "16" 16, "64" 64, "256" 256)
set ylabel "Throughput (transactions/s)"
set yrange [450.666667:1325712]
set logscale y
set ytics ("100" 100, "1k" 1000, "10k" 10000, "100k" 100000, "1M" 1000000, "10M" 10000000)
plot "figure.dat" index "panel5-FIT-512-c1b472" using 1:2:3:4 with yerrorbars linecolor rgb "#d55e00" pointtype -1, \
     "figure.dat" index "panel5-FIT-512-c1b472" using 1:2 with linespoints linestyle 1, \
     "figure.dat" index "panel5-HRW-512-d85da5" using 1:2:3:4 with yerrorbars linecolor rgb "#0060a8" pointtype -1, \
     "figure.dat" index "panel5-HRW-512-d85da5" using 1:2 with linespoints linestyle 3, \
     "figure.dat" index "panel5-HU-512-dc0c9b" using 1:2:3:4 with yerrorbars linecolor rgb "#009e73" pointtype -1, \
     "figure.dat" index "panel5-HU-512-dc0c9b" using 1:2 with linespoints linestyle 2, \
     "figure.dat" index "panel5-FIT-32-3d0841" using 1:2:3:4 with yerrorbars linecolor rgb "#d55e00" pointtype -1, \
     "figure.dat" index "panel5-FIT-32-3d0841" using 1:2 with linespoints linestyle 4, \
     "figure.dat" index "panel5-HRW-32-97ce7b" using 1:2:3:4 with yerrorbars linecolor rgb "#0060a8" pointtype -1, \
     "figure.dat" index "panel5-HRW-32-97ce7b" using 1:2 with linespoints linestyle 6, \
     "figure.dat" index "panel5-HU-32-37f6cf" using 1:2:3:4 with yerrorbars linecolor rgb "#009e73" pointtype -1, \
     "figure.dat" index "panel5-HU-32-37f6cf" using 1:2 with linespoints linestyle 5

# Panel 6
unset label; unset arrow
set lmargin at screen 0.7303
set rmargin at screen 0.9833
set tmargin at screen 0.4347
set bmargin at screen 0.1259
set label "Simulated: 80 cores, paper profile,\nhandover=durable" center at screen 0.8568, 0.4751
set border 3; set tics; set tics out nomirror scale 0.5
set xlabel "Batch size"
set xrange [0.801069878:319.572621]
set logscale x
set xtics norotate center ("1" 1, "4" 4, "16" 16, "64" 64, "256" 256)
set ylabel "Throughput (transactions/s)"
set yrange [448.666667:46116.666]
set logscale y
set ytics ("100" 100, "200" 200, "500" 500, "1k" 1000, "2k" 2000, "5k" 5000, "10k" 10000, "20k" 20000, "50k" 50000, "100k" 100000, "200k" 200000, "500k" 500000)
plot "figure.dat" index "panel6-FIT-512-65566c" using 1:2:3:4 with yerrorbars linecolor rgb "#d55e00" pointtype -1, \
     "figure.dat" index "panel6-FIT-512-65566c" using 1:2 with linespoints linestyle 1, \
     "figure.dat" index "panel6-HRW-512-1921ce" using 1:2:3:4 with yerrorbars linecolor rgb "#0060a8" pointtype -1, \
     "figure.dat" index "panel6-HRW-512-1921ce" using 1:2 with linespoints linestyle 3, \
     "figure.dat" index "panel6-HU-512-880e2d" using 1:2:3:4 with yerrorbars linecolor rgb "#009e73" pointtype -1, \
     "figure.dat" index "panel6-HU-512-880e2d" using 1:2 with linespoints linestyle 2, \
     "figure.dat" index "panel6-FIT-32-072f7c" using 1:2:3:4 with yerrorbars linecolor rgb "#d55e00" pointtype -1, \
     "figure.dat" index "panel6-FIT-32-072f7c" using 1:2 with linespoints linestyle 4, \
     "figure.dat" index "panel6-HRW-32-06b6bf" using 1:2:3:4 with yerrorbars linecolor rgb "#0060a8" pointtype -1, \
     "figure.dat" index "panel6-HRW-32-06b6bf" using 1:2 with linespoints linestyle 6, \
     "figure.dat" index "panel6-HU-32-5fd7d2" using 1:2:3:4 with yerrorbars linecolor rgb "#009e73" pointtype -1, \
     "figure.dat" index "panel6-HU-32-5fd7d2" using 1:2 with linespoints linestyle 5

# Title, caption and legend
unset border; unset tics; unset xlabel; unset ylabel; unset logscale; unset label; unset arrow
set label "Figure 13a: Group locking over fixed batch sizes" center at screen 0.5000, 0.9834 font title_font
set label "Measured: threads 2, statement-delay 93 µs, commit-delay 54 µs. Simulated: simulate-cores 80, profile paper. Hot rows: hot-threshold 4, batch-size 1/4/16/64/256, batch-mode fixed, handover commit/durable,\nhot-rows-per-txn 16. Means of 3 runs; bars span them." center font caption_font at screen 0.5000, 0.0404
set arrow from screen 0.2308, 0.9572 to screen 0.2641, 0.9572 nohead linestyle 1
set label "" at screen 0.2474, 0.9572 point linestyle 1 front
set label name1 at screen 0.2686, 0.9572
set arrow from screen 0.3230, 0.9572 to screen 0.3564, 0.9572 nohead linestyle 2
set label "" at screen 0.3397, 0.9572 point linestyle 2 front
set label name2 at screen 0.3609, 0.9572
set arrow from screen 0.4153, 0.9572 to screen 0.4486, 0.9572 nohead linestyle 3
set label "" at screen 0.4320, 0.9572 point linestyle 3 front
set label name3 at screen 0.4532, 0.9572
set arrow from screen 0.5076, 0.9572 to screen 0.5409, 0.9572 nohead linestyle 4
set label "" at screen 0.5242, 0.9572 point linestyle 4 front
set label name4 at screen 0.5455, 0.9572
set arrow from screen 0.5998, 0.9572 to screen 0.6332, 0.9572 nohead linestyle 5
set label "" at screen 0.6165, 0.9572 point linestyle 5 front
set label name5 at screen 0.6377, 0.9572
set arrow from screen 0.6921, 0.9572 to screen 0.7255, 0.9572 nohead linestyle 6
set label "" at screen 0.7088, 0.9572 point linestyle 6 front
set label name6 at screen 0.7300, 0.9572
plot [0:1] [0:1] 2 notitle
unset arrow
unset multiplot
unset output
}
# Once edited, this script is kept. Checksum as generated: e3f8ff9bf05ebff6
