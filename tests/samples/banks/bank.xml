<?xml version="1.0" encoding="UTF-8"?>
<!-- antiquiz bank 1 -->
<quiz>
  <question type="category">
    <category>
      <text>$course$/top/sample@3.L0.Q2/01 One question</text>
    </category>
  </question>
  <question type="numerical">
    <name>
      <text>01 One question (1)</text>
    </name>
    <questiontext format="html">
      <text>&lt;p class="words" style="white-space: pre-wrap"&gt;A friend hides a direction in a qubit: up or down with 26% each, and left or right with 24% each. You ask &amp;quot;up or down?&amp;quot;. The qubit tells the truth if it is up or down, and otherwise says one of those two at random.&lt;/p&gt;&lt;p class="words" style="white-space: pre-wrap"&gt;You guess whatever it says. What is your chance to name the hidden direction?&lt;/p&gt;&lt;p&gt;&lt;small&gt;Type the chance as a decimal like 0.125, with no fraction, formula or % sign. 3 decimals are enough.&lt;/small&gt;&lt;/p&gt;</text>
    </questiontext>
    <generalfeedback format="html">
      <text>&lt;p&gt;&lt;strong&gt;Worked solution:&lt;/strong&gt; You win whenever it is up or down, and never otherwise: 0.26 + 0.26 = 0.52.&lt;/p&gt;</text>
    </generalfeedback>
    <defaultgrade>1</defaultgrade>
    <answer fraction="100">
      <text>0.52</text>
      <feedback format="html">
        <text />
      </feedback>
      <tolerance>0.001</tolerance>
    </answer>
    <answer fraction="0">
      <text>0.26</text>
      <feedback format="html">
        <text>You win if it is up, and also if it is down.</text>
      </feedback>
      <tolerance>0.001</tolerance>
    </answer>
    <answer fraction="0">
      <text>0.76</text>
      <feedback format="html">
        <text>The qubit says only up or down, so you never name left or right.</text>
      </feedback>
      <tolerance>0.001</tolerance>
    </answer>
    <answer fraction="0">
      <text>*</text>
      <feedback format="html">
        <text />
      </feedback>
    </answer>
  </question>
  <question type="category">
    <category>
      <text>$course$/top/sample@3.L0.Q2/02 What to ask</text>
    </category>
  </question>
  <question type="multichoice">
    <name>
      <text>02 What to ask (1)</text>
    </name>
    <questiontext format="html">
      <text>&lt;p class="words" style="white-space: pre-wrap"&gt;A friend hides up, down, left or right in a qubit. You may ask it &amp;quot;up or down?&amp;quot; or &amp;quot;left or right?&amp;quot;. It tells the truth if the direction is one of the two, and otherwise answers at random.&lt;/p&gt;&lt;p class="words" style="white-space: pre-wrap"&gt;Afterwards a referee will name the direction if it is up or down, and otherwise say only that it is neither. The direction is up or down in 54% of the rounds. Which question wins more?&lt;/p&gt;</text>
    </questiontext>
    <generalfeedback format="html">
      <text>&lt;p&gt;&lt;strong&gt;Worked solution:&lt;/strong&gt; Ask what the hint leaves open. The referee settles up or down, and the qubit the other two, so you win 100%. With the other question, half of those other rounds are lost, which leaves 77%.&lt;/p&gt;</text>
    </generalfeedback>
    <defaultgrade>1</defaultgrade>
    <single>true</single>
    <shuffleanswers>true</shuffleanswers>
    <answer fraction="0">
      <text>Up or down?</text>
      <feedback format="html">
        <text>That is the better question with no referee. But this referee tells you its answer anyway.</text>
      </feedback>
    </answer>
    <answer fraction="100">
      <text>Left or right?</text>
      <feedback format="html">
        <text />
      </feedback>
    </answer>
    <answer fraction="0">
      <text>They win equally often</text>
      <feedback format="html">
        <text>You ask before the hint, but you know what kind of hint will come.</text>
      </feedback>
    </answer>
  </question>
</quiz>
