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
    set terminal svg size 1320,450 font "sans,13" background "white" noenhanced
    marker_size = 0.85; title_font = ",15"; caption_font = ",11"
} else {
    set terminal pdfcairo size 13.2,4.5 font "sans,13" \
        dashlength 1.8 noenhanced
    marker_size = 0.7; title_font = ",15"; caption_font = ",11"
}
set output "figure.".format
name1 = "2pl"
set style line 1 linecolor rgb "#000000" pointtype 4 dashtype (8,4) linewidth 1.6 pointsize marker_size * 1
name2 = "aria"
set style line 2 linecolor rgb "#b8609a" pointtype 2 dashtype (4,3) linewidth 1.6 pointsize marker_size * 1
name3 = "bamboo"
set style line 3 linecolor rgb "#009e73" pointtype 13 dashtype (14,4) linewidth 1.6 pointsize marker_size * 1.25
name4 = "group-lock"
set style line 4 linecolor rgb "#d55e00" pointtype 7 dashtype solid linewidth 1.6 pointsize marker_size * 1
name5 = "group-lock, one hot row"
set style line 5 linecolor rgb "#d55e00" pointtype 12 dashtype (8,4) linewidth 1.6 pointsize marker_size * 1.1
set multiplot

# Panel 1
unset label; unset arrow
set lmargin at screen 0.0636
set rmargin at screen 0.3167
set tmargin at screen 0.8133
set bmargin at screen 0.2356
set label "Published (Wang et al.)" center at screen 0.1902, 0.8489
set border 3; set tics; set tics out nomirror scale 0.5
set xlabel "Warehouses"
set xrange [0.895025071:17.8765942]
set logscale x
set xtics norotate center ("1" 1, "2" 2, "4" 4, "8" 8, "16" 16)
set ylabel "Mean latency of Payment (s)"
set yrange [0.0631333333:2.67705]
set logscale y
set ytics ("0.01" 0.01, "0.02" 0.02, "0.05" 0.05, "0.1" 0.1, "0.2" 0.2, "0.5" 0.5, "1" 1, "2" 2, "5" 5, "10" 10, "20" 20, "50" 50)
plot "figure.dat" index "panel1-2pl-2d48ad" using 1:2 with linespoints linestyle 1, \
     "figure.dat" index "panel1-aria-2757d7" using 1:2 with linespoints linestyle 2, \
     "figure.dat" index "panel1-bamboo-0507f0" using 1:2 with linespoints linestyle 3, \
     "figure.dat" index "panel1-group-lock-25fe19" using 1:2 with linespoints linestyle 4

# Panel 2
unset label; unset arrow
set lmargin at screen 0.3970
set rmargin at screen 0.6500
set tmargin at screen 0.8133
set bmargin at screen 0.2356
set label "Measured here" center at screen 0.5235, 0.8489
set border 3; set tics; set tics out nomirror scale 0.5
set xlabel "Warehouses"
set xrange [0.895025071:17.8765942]
set logscale x
set xtics norotate center ("1" 1, "2" 2, "4" 4, "8" 8, "16" 16)
set ylabel "Mean latency of Payment (s)"
set yrange [0.0100729033:1.35049144]
set logscale y
set ytics ("0.01" 0.01, "0.02" 0.02, "0.05" 0.05, "0.1" 0.1, "0.2" 0.2, "0.5" 0.5, "1" 1, "2" 2, "5" 5, "10" 10, "20" 20, "50" 50)
plot "figure.dat" index "panel2-2pl-01604d" using 1:2:3:4 with yerrorbars linecolor rgb "#000000" pointtype -1, \
     "figure.dat" index "panel2-2pl-01604d" using 1:2 with linespoints linestyle 1, \
     "figure.dat" index "panel2-aria-5e9d4e" using 1:2:3:4 with yerrorbars linecolor rgb "#b8609a" pointtype -1, \
     "figure.dat" index "panel2-aria-5e9d4e" using 1:2 with linespoints linestyle 2, \
     "figure.dat" index "panel2-bamboo-d099f8" using 1:2:3:4 with yerrorbars linecolor rgb "#009e73" pointtype -1, \
     "figure.dat" index "panel2-bamboo-d099f8" using 1:2 with linespoints linestyle 3, \
     "figure.dat" index "panel2-group-lock-2802b9" using 1:2:3:4 with yerrorbars linecolor rgb "#d55e00" pointtype -1, \
     "figure.dat" index "panel2-group-lock-2802b9" using 1:2 with linespoints linestyle 4, \
     "figure.dat" index "panel2-group-lock-one-hot-row-cbfc72" using 1:2:3:4 with yerrorbars linecolor rgb "#d55e00" pointtype -1, \
     "figure.dat" index "panel2-group-lock-one-hot-row-cbfc72" using 1:2 with linespoints linestyle 5

# Panel 3
unset label; unset arrow
set lmargin at screen 0.7303
set rmargin at screen 0.9833
set tmargin at screen 0.8133
set bmargin at screen 0.2356
set label "Simulated: 80 cores, paper profile" center at screen 0.8568, 0.8489
set border 3; set tics; set tics out nomirror scale 0.5
set xlabel "Warehouses"
set xrange [0.895025071:17.8765942]
set logscale x
set xtics norotate center ("1" 1, "2" 2, "4" 4, "8" 8, "16" 16)
set ylabel "Mean latency of Payment (s)"
set yrange [0.0299124213:1.40486636]
set logscale y
set ytics ("0.01" 0.01, "0.02" 0.02, "0.05" 0.05, "0.1" 0.1, "0.2" 0.2, "0.5" 0.5, "1" 1, "2" 2, "5" 5, "10" 10, "20" 20, "50" 50)
plot "figure.dat" index "panel3-2pl-40cba6" using 1:2:3:4 with yerrorbars linecolor rgb "#000000" pointtype -1, \
     "figure.dat" index "panel3-2pl-40cba6" using 1:2 with linespoints linestyle 1, \
     "figure.dat" index "panel3-aria-cb815a" using 1:2:3:4 with yerrorbars linecolor rgb "#b8609a" pointtype -1, \
     "figure.dat" index "panel3-aria-cb815a" using 1:2 with linespoints linestyle 2, \
     "figure.dat" index "panel3-bamboo-63a565" using 1:2:3:4 with yerrorbars linecolor rgb "#009e73" pointtype -1, \
     "figure.dat" index "panel3-bamboo-63a565" using 1:2 with linespoints linestyle 3, \
     "figure.dat" index "panel3-group-lock-c651c7" using 1:2:3:4 with yerrorbars linecolor rgb "#d55e00" pointtype -1, \
     "figure.dat" index "panel3-group-lock-c651c7" using 1:2 with linespoints linestyle 4, \
     "figure.dat" index "panel3-group-lock-one-hot-row-afe176" using 1:2:3:4 with yerrorbars linecolor rgb "#d55e00" pointtype -1, \
     "figure.dat" index "panel3-group-lock-one-hot-row-afe176" using 1:2 with linespoints linestyle 5

# Title, caption and legend
unset border; unset tics; unset xlabel; unset ylabel; unset logscale; unset label; unset arrow
set label "Figure 12b: TPC-C, latency of Payment" center at screen 0.5000, 0.9689 font title_font
set label "Measured: threads 2, statement-delay 93 µs, commit-delay 54 µs. Simulated: simulate-cores 80, profile paper. Hot rows: hot-threshold 4, batch-size 10, batch-mode dynamic, handover commit,\nhot-rows-per-txn 16/1. Means of 3 runs; bars span them." center font caption_font at screen 0.5000, 0.0756
set arrow from screen 0.0527, 0.9200 to screen 0.0860, 0.9200 nohead linestyle 1
set label "" at screen 0.0693, 0.9200 point linestyle 1 front
set label name1 at screen 0.0905, 0.9200
set arrow from screen 0.2346, 0.9200 to screen 0.2680, 0.9200 nohead linestyle 2
set label "" at screen 0.2513, 0.9200 point linestyle 2 front
set label name2 at screen 0.2725, 0.9200
set arrow from screen 0.4166, 0.9200 to screen 0.4499, 0.9200 nohead linestyle 3
set label "" at screen 0.4333, 0.9200 point linestyle 3 front
set label name3 at screen 0.4545, 0.9200
set arrow from screen 0.5986, 0.9200 to screen 0.6319, 0.9200 nohead linestyle 4
set label "" at screen 0.6152, 0.9200 point linestyle 4 front
set label name4 at screen 0.6364, 0.9200
set arrow from screen 0.7805, 0.9200 to screen 0.8139, 0.9200 nohead linestyle 5
set label "" at screen 0.7972, 0.9200 point linestyle 5 front
set label name5 at screen 0.8184, 0.9200
plot [0:1] [0:1] 2 notitle
unset arrow
unset multiplot
unset output
}
# Once edited, this script is kept. Checksum as generated: 0a1d73d40edd285c
